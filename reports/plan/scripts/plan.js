// The plan's tables. Each is a set of columns; an operation, order or machine is a row number.

const plan = JSON.parse(document.getElementById("data").textContent);
const { machines, orders, operations, waits, words, changes } = plan;

const rowsOf = (table) => Array.from(table.name.keys());
const byStart = (one, other) => operations.start[one] - operations.start[other];

function operationsBy(owners, column) {
  const groups = owners.name.map(() => []);
  column.forEach((owner, op) => groups[owner].push(op));
  return groups.map((group) => group.sort(byStart));
}

const onMachine = operationsBy(machines, operations.machine);
const inOrder = operationsBy(orders, operations.order);

const movedFrom = new Map(changes?.moved.map(([op, machine, start]) => [op, { machine, start }]));
const added = new Set(changes?.added);
const newlyLate = new Set(changes?.newlyLate);

const orderName = (op) => orders.name[operations.order[op]];
const orderLabels = (op) => [orderName(op), ...orders.short[operations.order[op]]];
const stepName = (op) => words[operations.name[op]];
const machineName = (op) => machines.name[operations.machine[op]];
const fullName = (op) => `${orderName(op)} · ${stepName(op)}`;
// The user's own columns, each as its heading and its text for an order or for an operation.
const detailsIn = (table) => table.map(([heading, column]) => [heading, (row) => words[column[row]]]);
const orderDetails = detailsIn(plan.orderDetails);
const ownDetails = detailsIn(plan.stepDetails);
const stepDetails = [
  ...ownDetails,
  ...orderDetails.map(([heading, text]) => [heading, (op) => text(operations.order[op])]),
];
const isLate = (order) => orders.lateness[order] > 0;
const colourOf = (row) => plan.palette[row % plan.palette.length];

/** The first index whose item passes a test that all later items pass too. */
function firstWhere(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
