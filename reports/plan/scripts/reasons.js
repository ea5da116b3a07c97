// Why an operation starts no earlier, in words.

function holderName(op) {
  const holder = waits.holder[op];
  return operations.order[holder] === operations.order[op] ? stepName(holder) : fullName(holder);
}

const blockerOf = (op) => waits.blocker?.[op] ?? -1;

/** The holder is the step that the blocking lot waits for. */
function blockerText(op) {
  const [blocker, taker] = [blockerOf(op), waits.holder[op]];
  const until = `until ${fullName(taker)} on ${machineName(taker)} takes that lot over`;
  return `Waits for ${machineName(op)}, blocked by ${fullName(blocker)} ${until}`;
}

function machineText(op) {
  const load = sharesLoad(waits.holder[op]) ? "the load of " : "";
  return `Waits for ${machineName(op)}, busy with ${load}${holderName(op)}`;
}

function maxWaitText(op) {
  const { maxWait } = termsOf.get(waits.holder[op]);
  const wait = maxWait ? `wait at most ${durationText(maxWait)}` : "not wait";
  return `Is held back because its pieces may ${wait} for the next step, ${holderName(op)}`;
}

function materialText(op) {
  const material = words[waits.resource[op]];
  if (waits.holder[op] < 0) return `Waits for a receipt of ${material}`;
  return `Waits for ${material}, made by ${holderName(op)}`;
}

function downtimeText(op) {
  const downtime = `the downtime on ${machineName(op)}`;
  if (blockerOf(op) >= 0) return `${blockerText(op)}, and must then wait out ${downtime}`;
  if (waits.holder[op] < 0) return `Waits for the end of ${downtime}`;
  return `Could follow ${holderName(op)}, but must wait out ${downtime}`;
}

function readyText(op) {
  const ready = machines.ready[operations.machine[op]];
  if (ready) return `Waits until ${machineName(op)} is ready`;
  return waits.changeover[op] ? "Waits for the start of the plan" : "Starts with the plan";
}

/** `purpose` follows the resource's name, and `taken` says what keeps it. */
const resourceText = (taken, purpose = "") => (op) => {
  const name = words[waits.resource[op]];
  if (waits.holder[op] < 0) return `Waits until ${name} is available${purpose}`;
  return `Waits for ${name}${purpose}, ${taken} ${holderName(op)}`;
};

function hoursText(op) {
  const hours = `the working hours of ${words[waits.resource[op]] ?? machineName(op)}`;
  if (blockerOf(op) >= 0) return `${blockerText(op)}, and then for ${hours}`;
  if (waits.holder[op] < 0) return `Waits for ${hours}`;
  const move = waits.move[op] ? ` after ${durationText(waits.move[op])} of transport` : "";
  return `Could follow ${holderName(op)}${move}, but must wait for ${hours}`;
}

const REASONS = {
  started: () => "Was already under way when the plan was changed",
  pin: () => "Is pinned to this time",
  now: () => "Waits for the moment of replanning",
  release: (op) => `Waits for the order's release at ${startText(orders.release[operations.order[op]])}`,
  step: (op) => `Waits for the previous step, ${holderName(op)}`,
  first_batch: (op) => `Waits for the first batch from ${holderName(op)}`,
  last_batch: (op) => `Would run out of pieces before the last batch from ${holderName(op)}`,
  earliest_start: (op) => `May not start before ${startText(termsOf.get(op).earliest)}`,
  machine: machineText,
  blocked: blockerText,
  load: (op) => `Waits for ${holderName(op)}, which goes into the same load`,
  max_wait: maxWaitText,
  material: materialText,
  ready: readyText,
  downtime: downtimeText,
  capacity: (op) => `Waits for room on ${machineName(op)}, freed by ${holderName(op)}`,
  resource: resourceText("in use for"),
  staff: resourceText("busy with"),
  setter: resourceText("busy with", " to set it up"),
  shift: hoursText,
  nothing: () => "Waits for nothing: it could start earlier",
};

function waitText(op) {
  const reason = words[waits.reason[op]];
  const [move, changeover] =
    reason === "downtime" ? [0, operations.changeover[op]] : [waits.move[op], waits.changeover[op]];
  const stalled = ["shift", "downtime"].includes(reason) ? 0 : waits.stalled[op];
  const delays = [
    move && reason !== "shift" && `${durationText(move)} of transport`,
    changeover && `a changeover of ${durationText(changeover)}`,
    stalled > 0 && `${durationText(stalled)} of time off`,
  ].filter(Boolean);
  const then = delays.length ? `, then ${listText(delays)}` : "";
  return `${REASONS[reason](op)}${then}.`;
}
