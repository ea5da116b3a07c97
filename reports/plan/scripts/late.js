// The late orders, each with the chain of operations that holds it up.

const MOST_SHARES = 3;

const lateOrders = rowsOf(orders)
  .filter(isLate)
  .sort((one, other) => orders.lateness[other] - orders.lateness[one]);

function chainLink(op) {
  const name = [swatch(operations.order[op]), fullName(op)];
  const place = `${machineName(op)}, ${periodText(operations.start[op], operations.end[op])}`;
  return element(
    "li",
    button("button.link", () => choose(op), ...name),
    element("p.muted", place),
    element("p", waitText(op)),
  );
}

function sharesText(order) {
  const shares = chainShares(order).slice(0, MOST_SHARES);
  const parts = shares.map(([name, time]) => `${name} (${durationText(time)})`);
  return parts.length ? `Most time goes to ${listText(parts)}.` : "";
}

function lateHeading(order) {
  const dates = `Due ${endText(orders.due[order])}, done ${endText(orders.completion[order])}`;
  return [
    element("strong", swatch(order), orders.name[order]),
    element("span.tag.bad", latenessText(order)),
    element("span.muted.dates", newlyLate.has(order) && element("b", "Newly late. "), dates),
  ];
}

/** Only the open order's chain is in the document. */
function setUpLateOrders() {
  let open = null;

  function close() {
    if (!open) return;
    open.ariaExpanded = false;
    open.nextElementSibling.remove();
    open = null;
  }

  function toggle(heading, order) {
    if (heading === open) return highlight("late");
    const chain = chainFrom(orders.last[order]);
    highlight("late", chain, { order, chain });
    const links = element("ol.chain");
    const { more } = lazyList(links, chain, chainLink);
    heading.after(element("div", links, more));
    heading.ariaExpanded = true;
    open = heading;
    reveal(chain, orders.due[order]);
  }

  function entry(order) {
    const content = [...lateHeading(order), element("span.shares", sharesText(order))];
    const heading = button("button.order", () => toggle(heading, order), ...content);
    heading.ariaExpanded = false;
    return element("article", heading);
  }

  const list = element("div");
  byId("late-list").append(element("div.screen", list, lazyList(list, lateOrders, entry).more));
  scroller.addEventListener("highlight", close);
}

/** Chains share their links. On paper each link is told once, and later chains refer to it. */
function printedLateOrders() {
  const toldFor = new Map();
  const printed = element("div.paper");
  for (const order of lateOrders) {
    const links = element("ol.chain");
    let op = orders.last[order];
    for (; op >= 0 && !toldFor.has(op); op = waits.holder[op]) {
      toldFor.set(op, order);
      links.append(chainLink(op));
    }
    if (op >= 0) {
      links.append(element("li", `From ${fullName(op)} on, as for ${orders.name[toldFor.get(op)]}.`));
    }
    printed.append(element("article", element("div.order", ...lateHeading(order)), links));
  }
  return printed;
}
