// Loads, blocked time, routes, and what else an operation is bound by.

const MOST_MEMBERS_NAMED = 12;

/** Every operation on a batching machine has a load, which may be its own alone. */
const loadOf = new Map(plan.loads.flatMap((load) => load.members.map((op) => [op, load])));
const loadsOn = machines.name.map(() => []);
for (const load of plan.loads) loadsOn[operations.machine[load.members[0]]].push(load);

const membersWith = (op) => loadOf.get(op)?.members ?? [op];
const sharesLoad = (op) => loadOf.get(op)?.members.length > 1;
const leadsLoad = (op) => membersWith(op)[0] === op;

const blocked = new Map(plan.blocked);
const blockedOn = onMachine.map((members) => members.filter((op) => blocked.has(op)));

const termsOf = new Map(plan.terms);
const routeOf = (order) => words[orders.route[order]];

/** Such as "3 lots, 5 of 6 filled". */
function fillText({ members, room }) {
  const capacity = machines.capacity[operations.machine[members[0]]];
  return `${counted(members.length, "lot")}, ${numberText(room)} of ${numberText(capacity)} filled`;
}

function matesText(op) {
  const mates = membersWith(op).filter((member) => member !== op);
  const others = mates.length - MOST_MEMBERS_NAMED;
  const names = mates.slice(0, MOST_MEMBERS_NAMED).map(fullName);
  return listText(others > 0 ? [...names, `${numberText(others)} more`] : names);
}

function takerText(op) {
  const { taker } = blocked.get(op);
  const name = operations.order[taker] === operations.order[op] ? stepName(taker) : fullName(taker);
  return `${name} on ${machineName(taker)}`;
}

function blockedText(op) {
  if (!blocked.has(op)) return "";
  const { until } = blocked.get(op);
  return `until ${startText(until)} (${durationText(until - operations.end[op])}), for ${takerText(op)}`;
}

/** For an operation's details. */
function processFacts(op) {
  const { earliest, latest, maxWait, consumes = [], produces = [] } = termsOf.get(op) ?? {};
  const amounts = (pairs) => pairs.map(([name, amount]) => `${numberText(amount)} ${name}`).join(", ");
  const load = loadOf.get(op);
  return {
    Load: load && `no. ${load.number}: ${fillText(load)}`,
    With: sharesLoad(op) && matesText(op),
    Blocked: blockedText(op),
    Route: routeOf(operations.order[op]),
    Consumes: amounts(consumes),
    Produces: amounts(produces),
    "Earliest start": earliest !== undefined && startText(earliest),
    "Latest start": latest !== undefined && startText(latest),
    "Longest wait": maxWait !== undefined && (maxWait ? durationText(maxWait) : "none allowed"),
  };
}
