// The chart's rows, by machine or by order. Operations that overlap lie in separate lanes.

const ROOMY_HEIGHT = 440; // few rows grow to fill this many pixels
const ROW_PADDING = 5;
const LANE_HEIGHT = 20;
const TALLEST_ROW = 320;

function layOutRows(groups, laneOf, describe) {
  const usualHeight = clamp(Math.floor(ROOMY_HEIGHT / groups.length), 30, 58);
  let top = 0;
  return groups.map((members, index) => {
    const [lanes, instants] = [[[]], []];
    for (const op of members) {
      if (operations.end[op] > operations.start[op]) (lanes[laneOf[op]] ??= []).push(op);
      else instants.push(op);
    }
    const stacked = clamp(TALLEST_ROW / lanes.length, 3, LANE_HEIGHT) * lanes.length;
    const height = Math.max(usualHeight, Math.ceil(stacked) + 2 * ROW_PADDING);
    const padding = lanes.length > 1 ? ROW_PADDING : Math.round(height / 6);
    const laneHeight = (height - 2 * padding) / lanes.length;
    const row = { index, members, lanes, instants, top, height, padding, laneHeight };
    top += height;
    return Object.assign(row, describe(index));
  });
}

function machineRemark(machine) {
  const capacity = machines.capacity[machine];
  const remarks = [machines.plant[machine], capacity > 1 && `capacity ${numberText(capacity)}`];
  return remarks.filter(Boolean).join(", ");
}

const GROUPINGS = {
  machine: {
    rowOf: operations.machine,
    laneOf: operations.machineLane,
    labels: (op) => [orderName(op), stepName(op)],
    groups: onMachine,
    describe: (machine) => ({ name: machines.name[machine], remark: machineRemark(machine) }),
  },
  order: {
    rowOf: operations.order,
    laneOf: operations.orderLane,
    labels: (op) => [stepName(op), machineName(op)],
    groups: inOrder,
    describe: (order) => ({ name: orders.name[order], remark: "", late: isLate(order) }),
  },
};

function grouping(kind) {
  const chosen = GROUPINGS[kind];
  chosen.rows ??= layOutRows(chosen.groups, chosen.laneOf, chosen.describe);
  return { kind, ...chosen, height: chosen.rows.at(-1).top + chosen.rows.at(-1).height };
}

/** The operations of a lane that reach into the period, changeovers included. */
function* within(lane, first, last) {
  let index = firstWhere(lane, (op) => operations.end[op] >= first);
  for (; index < lane.length && beginOf(lane[index]) <= last; index++) yield lane[index];
}
