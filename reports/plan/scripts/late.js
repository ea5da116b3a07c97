// The late orders, each with a few lines on where it waited.

const MOST_WAITS = 3;
const MOST_CAUSES = 3;
const MOST_RIVALS = 2;

const lateOrders = rowsOf(orders)
  .filter(isLate)
  .map((order) => ({ order, time: clockLateness(order) }))
  .sort(longestFirst)
  .map(({ order }) => order);

const isWorthTelling = (time) => !unit || time * unit >= PRECISION / 2;

/** The orders that went first, the last of them first. */
function rivalsText({ others }, { from }) {
  const ahead = others.filter((op) => operations.end[op] > from).reverse();
  const names = [...new Set(ahead.map(orderName))];
  const more = names.length - MOST_RIVALS;
  const named = more > 1 ? [...names.slice(0, MOST_RIVALS), `${numberText(more)} more`] : names;
  return names.length ? ` (busy with ${listText(named)})` : "";
}

function causesText(wait) {
  const causes = wait.causes.filter(({ time }, place) => !place || isWorthTelling(time));
  const [told, rest] = [causes.slice(0, MOST_CAUSES), causes.slice(MOST_CAUSES)];
  const named = (share) => share.text + rivalsText(share, wait);
  if (told.length === 1) return `, ${named(told[0])}.`;
  const other = { text: "for other causes", time: rest.reduce((sum, { time }) => sum + time, 0), others: [] };
  const shares = [...told, ...(rest.length > 1 ? [other] : rest)];
  return `: ${shares.map((share) => `${spanText(share.time)} ${named(share)}`).join(", ")}.`;
}

/** Routings often only number their steps, and describe them in a column of their own. */
function stepTitle(order, op) {
  const about = ownDetails.map(([, text]) => text(op)).find((text) => /\p{L}{3}/u.test(text ?? ""));
  const name = /\p{L}/u.test(stepName(op)) ? stepName(op) : `step ${stepName(op)}${about ? ` (${about})` : ""}`;
  return operations.order[op] === order ? name : `${orderName(op)} · ${name}`;
}

function waitLine(order, wait) {
  const step = button("button.link", () => choose(wait.op), stepTitle(order, wait.op));
  return element("li", `Waited ${spanText(wait.time)} before `, step, causesText(wait));
}

/** Its longest waits in the order of its steps, and then all of its time. */
function delayLines(order, { since, totals, waits: all }) {
  const longest = new Set(all.filter(({ time }) => isWorthTelling(time)).sort(longestFirst).slice(0, MOST_WAITS));
  const parts = Object.entries(totals).filter(([, time]) => time > NEGLIGIBLE);
  const sums = parts.map(([name, time]) => `${name} ${spanText(time)}`).join(", ");
  const whole = `${since > 0 ? `From ${startText(since)}` : "In all"}: ${sums || "no work"}.`;
  const lines = all.filter((wait) => longest.has(wait)).map((wait) => waitLine(order, wait));
  return element("ul.delays", ...lines, element("li.muted", whole));
}

/** Nights and weekends are often the longest wait, but a planner can do more about the others. */
function mainCauseText({ waits: all }) {
  const sums = new Map();
  for (const { text, time } of all.flatMap((wait) => wait.causes)) sums.set(text, (sums.get(text) ?? 0) + time);
  const ranked = [...sums].map(([text, time]) => ({ text, time })).sort(longestFirst);
  const main = ranked.find(({ text }) => text.startsWith("for ")) ?? ranked[0];
  return main ? `Waited ${spanText(main.time)} ${main.text}.` : "Never waited.";
}

function lateHeading(order) {
  const differs = Math.abs(clockLateness(order) - orders.lateness[order]) > NEGLIGIBLE;
  const worked = differs ? ` (${durationText(orders.lateness[order])} of working time)` : "";
  const dates = `Due ${endText(orders.due[order])}, done ${endText(orders.completion[order])}${worked}`;
  return [
    element("strong", swatch(order), orders.name[order]),
    element("span.tag.bad", latenessText(order)),
    detailsLine(orderDetails, order),
    element("span.muted.dates", newlyLate.has(order) && element("b", "Newly late. "), dates),
  ];
}

function lateEntry(order) {
  const delays = delaysOf(order);
  const lines = delayLines(order, delays);
  const show = (open) => ([heading.ariaExpanded, lines.hidden] = [open, !open]);
  const toggle = () => {
    show(lines.hidden);
    if (lines.hidden) return highlight("late");
    const path = pathOf(order);
    highlight("late", [...path, ...inOrder[order]], { order, path });
    reveal(path, orders.due[order]);
  };
  const heading = button("button.order", toggle, ...lateHeading(order), element("span.cause", mainCauseText(delays)));
  show(order === lateOrders[0]);
  return element("article", heading, lines);
}

function fillLateOrders() {
  const [worst] = lateOrders;
  byId("worst").append(element("strong.late", latenessText(worst)), element("p", orders.name[worst]));
  const list = element("div");
  const shown = lazyList(list, lateOrders, lateEntry);
  longLists.push(shown);
  byId("late-list").append(list, shown.more);
}
