// The dispatch list of each machine and of each person.

const finishText = (start, end) => (end > start ? endText : startText)(end);

/** The working time, with any pause beside it. */
function workCell(op, start, end) {
  const paused = lengthOf(pausesOf(op, start, end));
  const pause = paused > 0 && element("small.line", `+ ${durationText(paused)} paused`);
  return element("span", durationText(end - start - paused), pause);
}

const described = (name, columns, row) => element("span", name, detailsLine(columns, row));

const LOT_COLUMNS = [
  ["Order", (op) => described(orderName(op), orderDetails, operations.order[op]), ".name.strong.lead"],
  ["Operation", (op) => described(stepName(op), ownDetails, op), ".name.lead"],
  ["Quantity", (op) => numberText(orders.quantity[operations.order[op]]), ".number"],
];
const DONE_COLUMN = ["Done", () => element("i.box"), ".on-paper"];

function machineColumns(members) {
  const due = (op) => orders.due[operations.order[op]];
  const dueCell = (op) => element(isLate(operations.order[op]) ? "span.late" : "span", dateText(due(op)));
  const changeover = (op) =>
    operations.changeover[op] &&
    leadsLoad(op) &&
    element("span", changeoverText(op), element("small.line", `from ${startText(beginOf(op))}`));
  const setup = (op) => operations.setup[op] && durationText(operations.setup[op]);
  const stay = (op) =>
    blocked.has(op) && element("span", startText(blocked.get(op).until), element("small.line", `for ${takerText(op)}`));
  const columns = [
    ["Start", (op) => startText(operations.start[op])],
    ["End", (op) => finishText(operations.start[op], operations.end[op])],
    members.some((op) => blocked.has(op)) && ["Blocked until", stay, ".name"],
    ...LOT_COLUMNS,
    members.some(pausedFor) && ["Work", (op) => workCell(op, operations.start[op], operations.end[op]), ".number"],
    members.some(staffOf) && ["Staff", staffOf, ".name"],
    members.some((op) => operations.changeover[op]) && ["Changeover first", changeover, ".name"],
    members.some((op) => operations.setup[op]) && ["Setup", setup, ".number"],
    members.some(settersOf) && ["Setter", settersOf, ".name"],
    members.some((op) => due(op) !== null) && ["Due", dueCell],
    DONE_COLUMN,
  ];
  return columns.filter(Boolean);
}

function personColumns(person) {
  const { beginOf: start, endOf: end } = personRow(person);
  const place = (op) =>
    element("span", machineName(op), loadOf.has(op) && element("small.line", `load ${loadOf.get(op).number}`));
  return [
    ["Start", (op) => startText(start(op))],
    ["End", (op) => finishText(start(op), end(op))],
    ["Machine", place, ".name.strong"],
    ...LOT_COLUMNS,
    ["Task", (op) => words[duties.task[dutiesOf[person].get(op)]], ".name"],
    ["Work", (op) => workCell(op, start(op), end(op)), ".number"],
    DONE_COLUMN,
  ];
}

function wideRow(kind, columns, ...content) {
  return element("tr", Object.assign(element(kind, ...content), { colSpan: columns.length }));
}

function loadHeading(load) {
  const family = words[operations.family[load.members[0]]];
  return [`Load ${load.number}: ${fillText(load)}`, family].filter(Boolean).join(" · ");
}

/** The machine's operations under their loads' headings, with the plan's downtime between them. */
function machineTable(machine) {
  const columns = machineColumns(onMachine[machine]);
  const stops = machines.downtime[machine].filter(
    ([start, end]) => end > plan.span[0] && start < plan.span[1],
  );
  const startOf = (item) => (Array.isArray(item) ? item[0] : operations.start[item]);
  const items = [...onMachine[machine], ...stops].sort((one, other) => startOf(one) - startOf(other));
  const headed = items.flatMap((item) => (loadOf.has(item) && leadsLoad(item) ? [loadOf.get(item), item] : [item]));
  return lazyTable(columns, headed, (item) => {
    if (Array.isArray(item)) return wideRow("td.stop", columns, `Downtime, ${periodText(...item)}`);
    return item.members ? wideRow("td.together", columns, loadHeading(item)) : tableRow(columns, item);
  });
}

const personTable = (person) => lazyTable(personColumns(person), GROUPINGS.person.groups[person]);

const listsOf = (kind, owners, table) =>
  rowsOf(owners).map((row) => ({
    name: owners.name[row],
    count: GROUPINGS[kind].groups[row].length,
    table: () => table(row),
  }));
const machineLists = listsOf("machine", machines, machineTable);
const personLists = people ? listsOf("person", people, personTable) : [];
const dispatchLists = [...machineLists, ...personLists];

function dispatchTable({ name, count, table: build }) {
  const table = build();
  // In the table's head, the name is repeated on every printed page.
  const remark = `${document.querySelector("h1").textContent} · ${byId("period").textContent}`;
  const title = [name, element("small.line", remark + counted(count, "operation"))];
  table.head.prepend(wideRow("th.title.on-paper", table.head.rows[0].cells, ...title));
  return table;
}

const chosenList = () => dispatchLists[byId("dispatch-machine").selectedIndex];

function setUpDispatch() {
  const select = byId("dispatch-machine");
  const options = (lists) => lists.map(({ name, count }) => new Option(`${name} (${counted(count, "operation")})`));
  const group = (label, lists) => Object.assign(element("optgroup", ...options(lists)), { label });
  if (people) select.append(group("Machines", machineLists), group("People and tools", personLists));
  else select.append(...options(machineLists));
  const show = () => byId("dispatch-list").replaceChildren(dispatchTable(chosenList()).node);
  select.addEventListener("change", show);
  show();
}
