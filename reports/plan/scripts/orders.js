// All orders, with each assembly above the parts that feed it.

const DEEPEST_INDENT = 10;

/** A part that feeds several assemblies is taken apart under the first of them only. */
function productTree() {
  const parts = new Set(orders.feeders.flat());
  const products = rowsOf(orders).filter((order) => !parts.has(order));
  const pending = products.reverse().map((order) => ({ order, depth: 0 }));
  const [lines, seen] = [[], new Set()];
  while (pending.length) {
    const { order, depth } = pending.pop();
    lines.push({ order, depth, repeated: seen.has(order) });
    if (seen.has(order)) continue;
    seen.add(order);
    for (const part of [...orders.feeders[order]].reverse()) {
      pending.push({ order: part, depth: depth + 1 });
    }
  }
  return lines;
}

function treeName({ order, depth, repeated }) {
  const remarks = [depth > DEEPEST_INDENT && `level ${depth}`, repeated && "also above"];
  const remark = element("small.muted", remarks.filter(Boolean).join(", "));
  const name = element(depth ? "div.part" : "div", orderLink(order), " ", remark);
  name.style.marginLeft = `${Math.max(0, Math.min(depth, DEEPEST_INDENT) - 1) * 20}px`;
  return name;
}

function fillOrders() {
  const dateColumn = (heading, times) =>
    times.some((time) => time !== null) && [heading, ({ order }) => dateText(times[order])];
  const standing = ({ order }) => element(isLate(order) ? "span.late" : "span", latenessText(order));
  const columns = [
    ["Order", treeName, ".name.lead"],
    ...orderDetails.map(([heading, text]) => [heading, ({ order }) => text(order) ?? "", ".name.own"]),
    ["Quantity", ({ order }) => numberText(orders.quantity[order]), ".number"],
    orders.route.some(Boolean) && ["Route", ({ order }) => routeOf(order), ".name"],
    ["Start", ({ order }) => startText(orders.start[order])],
    dateColumn("Complete", orders.completion),
    dateColumn("Deadline", orders.deadline),
    dateColumn("Due", orders.due),
    orders.due.some((due) => due !== null) && ["Against due", standing, ".lead"],
  ];
  addTable(byId("orders"), columns.filter(Boolean), productTree());
}
