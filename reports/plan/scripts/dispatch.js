// Each machine's dispatch list.

function dispatchColumns(members) {
  const ofOrder = (column) => (op) => column[operations.order[op]];
  const [quantity, due] = [ofOrder(orders.quantity), ofOrder(orders.due)];
  const dueCell = (op) => element(isLate(operations.order[op]) ? "span.late" : "span", dateText(due(op)));
  const changeover = (op) =>
    operations.changeover[op] &&
    element("span", changeoverText(op), element("small.line", `from ${startText(beginOf(op))}`));
  const setup = (op) => operations.setup[op] && durationText(operations.setup[op]);
  const columns = [
    ["Start", (op) => startText(operations.start[op])],
    ["End", (op) => (operations.end[op] > operations.start[op] ? endText : startText)(operations.end[op])],
    ["Order", orderName, ".name.strong"],
    ["Operation", stepName, ".name"],
    ["Quantity", (op) => numberText(quantity(op)), ".number"],
    members.some((op) => operations.changeover[op]) && ["Changeover first", changeover, ".name"],
    members.some((op) => operations.setup[op]) && ["Setup", setup, ".number"],
    members.some((op) => due(op) !== null) && ["Due", dueCell],
    ["Done", () => element("i.box"), ".on-paper"],
  ];
  return columns.filter(Boolean);
}

function wideRow(kind, columns, ...content) {
  return element("tr", Object.assign(element(kind, ...content), { colSpan: columns.length }));
}

/** The machine's operations, with the downtime that falls within the plan between them. */
function dispatchTable(machine) {
  const columns = dispatchColumns(onMachine[machine]);
  const stops = machines.downtime[machine].filter(
    ([start, end]) => end > plan.span[0] && start < plan.span[1],
  );
  const startOf = (item) => (Array.isArray(item) ? item[0] : operations.start[item]);
  const items = [...onMachine[machine], ...stops].sort((one, other) => startOf(one) - startOf(other));
  const table = lazyTable(columns, items, (item) =>
    Array.isArray(item)
      ? wideRow("td.stop", columns, `Downtime, ${periodText(...item)}`)
      : tableRow(columns, item),
  );
  // In the table's head, the name is repeated on every printed page.
  const remark = `${document.querySelector("h1").textContent} · ${byId("period").textContent}`;
  const count = counted(onMachine[machine].length, "operation");
  const title = [machines.name[machine], element("small.line", remark + count)];
  table.head.prepend(wideRow("th.title.on-paper", columns, ...title));
  return table;
}

function setUpDispatch() {
  const select = byId("dispatch-machine");
  for (const machine of rowsOf(machines)) {
    const count = counted(onMachine[machine].length, "operation");
    select.add(new Option(`${machines.name[machine]} (${count})`));
  }
  const show = () => byId("dispatch-list").replaceChildren(dispatchTable(select.selectedIndex).node);
  select.addEventListener("change", show);
  show();
}
