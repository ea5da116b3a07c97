// The chart's rows, by machine, order or person. Operations that overlap lie in separate lanes.

const ROOMY_HEIGHT = 440; // few rows grow to fill this many pixels
const ROW_PADDING = 5;
const LANE_HEIGHT = 20;
const TALLEST_ROW = 320;
const ROW_OF_LOADS = 54;

const WHOLE_OPERATIONS = {
  beginOf,
  startOf: (op) => operations.start[op],
  endOf: (op) => operations.end[op],
  isInstant: (op) => operations.end[op] <= operations.start[op],
  blockOf: (op) => [op], // all that is drawn as one block with it
};

/** A row says which lane each operation is in, and from when to when the row has it. */
function layOutRows(groups, describe) {
  const usualHeight = clamp(Math.floor(ROOMY_HEIGHT / groups.length), 30, 58);
  let top = 0;
  return groups.map((members, index) => {
    const own = { ...WHOLE_OPERATIONS, ...describe(index) };
    const [lanes, instants] = [[[]], []];
    for (const op of members) {
      if (own.isInstant(op)) instants.push(op);
      else if (own.blockOf(op)[0] === op) (lanes[own.laneOf(op)] ??= []).push(op);
    }
    const stacked = clamp(TALLEST_ROW / lanes.length, 3, LANE_HEIGHT) * lanes.length;
    const height = Math.max(usualHeight, own.leastHeight ?? 0, Math.ceil(stacked) + 2 * ROW_PADDING);
    const padding = lanes.length > 1 ? ROW_PADDING : Math.round(height / 6);
    const laneHeight = (height - 2 * padding) / lanes.length;
    const row = { index, members, lanes, instants, top, height, padding, laneHeight };
    top += height;
    return Object.assign(row, own);
  });
}

function machineRemark(machine) {
  const capacity = machines.capacity[machine];
  const room = loadsOn[machine].length ? "loads of up to" : "capacity";
  const remarks = [machines.plant[machine], capacity > 1 && `${room} ${numberText(capacity)}`];
  return remarks.filter(Boolean).join(", ");
}

function personRow(person) {
  const ofDuty = (column) => (op) => duties[column][dutiesOf[person].get(op)];
  const [beginOf, endOf, laneOf] = ["start", "end", "lane"].map(ofDuty);
  const isInstant = (op) => endOf(op) <= beginOf(op);
  const [name, remark, clock] = ["name", "remark", "clock"].map((column) => people[column][person]);
  return { name, remark, clock, beginOf, startOf: beginOf, endOf, laneOf, isInstant };
}

/** A step is known by its place in its order's row, so its first letters will do. */
function stepLabels(op) {
  const signs = [...stepName(op)];
  const kept = [24, 16, 12, 9, 6, 4].filter((count) => count + 1 < signs.length);
  return [stepName(op), ...kept.map((count) => `${signs.slice(0, count).join("")}…`)];
}

/**
 * `rowsWith` gives the rows that show an operation. By person, there may be several or none.
 * `labels` gives a bar's name in ever shorter forms, and a remark.
 */
const GROUPINGS = {
  machine: {
    rowsWith: (op) => [operations.machine[op]],
    labels: (op) => [orderLabels(op), stepName(op)],
    groups: onMachine,
    describe: (machine) => ({
      name: machines.name[machine],
      remark: machineRemark(machine),
      clock: machines.clock[machine],
      laneOf: (op) => operations.machineLane[op],
      blockOf: membersWith,
      leastHeight: onMachine[machine].some(sharesLoad) ? ROW_OF_LOADS : 0,
    }),
  },
  order: {
    rowsWith: (op) => [operations.order[op]],
    labels: (op) => [stepLabels(op), machineName(op)],
    groups: inOrder,
    describe: (order) => ({
      name: orders.name[order],
      remark: "",
      late: isLate(order),
      laneOf: (op) => operations.orderLane[op],
    }),
  },
  person: {
    rowsWith: (op) => rowsOf(people).filter((person) => dutiesOf[person].has(op)),
    labels: (op) => [orderLabels(op), machineName(op)],
    groups: dutiesOf.map((own) => [...own.keys()]),
    describe: personRow,
  },
};
if (!people) delete GROUPINGS.person;

function grouping(kind) {
  const chosen = GROUPINGS[kind];
  chosen.rows ??= layOutRows(chosen.groups, chosen.describe);
  return { kind, ...chosen, height: chosen.rows.at(-1).top + chosen.rows.at(-1).height };
}

/** The operations of a row's lane that reach into the period, changeovers included. */
function* within(row, lane, first, last) {
  let index = firstWhere(lane, (op) => row.endOf(op) >= first);
  for (; index < lane.length && row.beginOf(lane[index]) <= last; index++) yield lane[index];
}
