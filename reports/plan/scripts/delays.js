// Where an order's time goes, from its release to its completion: its work, and its waits by cause.

const { arrivals } = plan;
const shortages = new Map(plan.shortages);

/** From the order's last step back, each time to the step or part that arrived last. */
function pathOf(order) {
  const path = [];
  for (let op = orders.last[order]; op >= 0; op = arrivals.feeder[op]) path.push(op);
  return path;
}

/** Work that is new in a replanned schedule cannot have waited before it was known. */
const readyAt = (op) => Math.min(operations.start[op], Math.max(arrivals.time[op], added.has(op) ? changes.now : 0));

/** Of things that follow each other, those that may reach into the period. */
function between(members, beginOf, from, to) {
  const begun = (time) => firstWhere(members, (op) => beginOf(op) >= time);
  return members.slice(Math.max(0, begun(from) - 1), begun(to));
}

/** A cause has the periods in which it held. `others` are the operations that kept its owner. */
const cause = (text, periods, others = []) => ({ text, periods, others });

const takesTurns = (op) => machines.capacity[operations.machine[op]] === 1 || loadOf.has(op);

function machineCauses(op, from, to) {
  const [machine, name] = [operations.machine[op], machineName(op)];
  const before = takesTurns(op) ? between(onMachine[machine], beginOf, from, to).flatMap(membersWith) : [];
  const others = [...new Set(before)].filter((other) => !membersWith(op).includes(other));
  const stays = others.filter((other) => blocked.has(other));
  return [
    cause(`outside the hours of ${name}`, timeOff(machines.clock[machine], from, to)),
    cause(`for ${name} (down)`, machines.downtime[machine]),
    cause(`for ${name} to be ready`, [[0, machines.ready[machine]]]),
    cause(`for the changeover of ${name}`, stretchesOf(op, beginOf(op), operations.start[op])),
    cause(`for ${name}`, others.map((other) => [beginOf(other), operations.end[other]]), others),
    cause(`for ${name} (blocked)`, stays.map((other) => [operations.end[other], blocked.get(other).until])),
  ];
}

const knownSpares = [];

/** How many of a crew, or whether a person, is at work and free: each piece's start, end and number. */
function sparesOf(person) {
  if (knownSpares[person]) return knownSpares[person];
  const taken = [...personWork(person)].map(([start, end, count]) => [start, end, -count]);
  const steps = [...piecesOf(people.present[person], 0, plan.span[1]), ...taken]
    .flatMap(([start, end, count]) => [[start, count], [end, -count]])
    .sort(([one], [other]) => one - other);
  let spare = 0;
  return (knownSpares[person] = steps.map(([time, change], step) => [time, steps[step + 1]?.[0] ?? time, (spare += change)]));
}

function peopleCauses(op, from, to) {
  return (people ? GROUPINGS.person.rowsWith(op) : []).flatMap((person) => {
    const { name, clock, beginOf: start } = personRow(person);
    const duty = dutiesOf[person].get(op);
    const needed = duties.works[duty] + duties.sets[duty] - NEGLIGIBLE;
    const short = between(sparesOf(person), ([time]) => time, from, to).filter(([, , spare]) => spare < needed);
    const others = between(GROUPINGS.person.groups[person], start, from, to).filter((other) => other !== op);
    return [cause(`outside the hours of ${name}`, timeOff(clock, from, to)), cause(`for ${name}`, short, others)];
  });
}

/** For the time in which its machine and its people seem to be free. */
function lastCauseText(op) {
  const [reason, resource] = [words[waits.reason[op]], words[waits.resource[op]]];
  if (["resource", "staff", "setter", "material"].includes(reason)) return `for ${resource}`;
  const texts = {
    capacity: `for room on ${machineName(op)}`,
    load: `for the rest of its load on ${machineName(op)}`,
    last_batch: "so as not to run out of pieces",
    max_wait: "so that its next step can follow in time",
    pin: "for its pinned start",
    nothing: "though it could start earlier",
  };
  return texts[reason] ?? (takesTurns(op) ? `while ${machineName(op)} stood idle` : `in the queue of ${machineName(op)}`);
}

/** Each moment of the wait goes to the first cause that held then. The longest cause comes first. */
function waitOf(op) {
  const [from, to] = [readyAt(op), operations.start[op]];
  const shortage = shortages.get(op);
  const causes = [
    cause("for its earliest start", [[from, termsOf.get(op)?.earliest ?? from]]),
    cause(`for material ${shortage?.material}`, [[from, shortage?.until ?? from]]),
    ...machineCauses(op, from, to),
    ...peopleCauses(op, from, to),
    cause("before the replanning", [[from, changes?.now ?? from]]),
    cause(lastCauseText(op), [[from, to]]),
  ];
  const shares = new Map();
  let open = [[from, to]];
  for (const { text, periods, others } of causes) {
    const left = without(open, periods);
    const time = lengthOf(open) - lengthOf(left);
    const share = shares.get(text) ?? { text, time: 0, others };
    if (time > NEGLIGIBLE) shares.set(text, { ...share, time: share.time + time });
    open = left;
  }
  return { op, from, time: to - from, causes: [...shares.values()].sort(longestFirst) };
}

const longestFirst = (one, other) => other.time - one.time;

/** The waits along the order's path in order of time, and totals that add up to its whole time. */
function delaysOf(order) {
  const totals = { waiting: 0, work: 0, pauses: 0, transport: 0 };
  const found = [];
  let until = orders.completion[order];
  for (const op of pathOf(order)) {
    // With transfer batches the next step begins before this one ends. No time counts twice.
    const [start, end] = [operations.start[op], clamp(until, operations.start[op], operations.end[op])];
    const paused = lengthOf(pausesOf(op, start, end));
    totals.transport += Math.max(0, until - end);
    totals.work += end - start - paused;
    totals.pauses += paused;
    until = readyAt(op);
    totals.waiting += start - until;
    if (start - until > NEGLIGIBLE) found.push(waitOf(op));
  }
  return { since: until, totals, waits: found.reverse() };
}
