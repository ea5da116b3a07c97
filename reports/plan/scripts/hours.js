// Time off, pauses, and the people who work on each operation.

const { people, duties } = plan;
const interrupted = new Map(plan.interrupted);

const beginOf = (op) => interrupted.get(op)?.begin ?? operations.start[op] - operations.changeover[op];
const setupEndOf = (op) => interrupted.get(op)?.setupEnd ?? operations.start[op] + operations.setup[op];
const workOf = (op) => interrupted.get(op)?.work ?? operations.end[op] - operations.start[op];

/** The times within a period at which an operation or its changeover stands still. */
function pausesOf(op, from = operations.start[op], to = operations.end[op]) {
  const pauses = interrupted.get(op)?.pauses ?? [];
  const inside = pauses.filter(([start, end]) => start < to && end > from);
  return inside.map(([start, end]) => [Math.max(start, from), Math.min(end, to)]);
}

const pausedFor = (op) => lengthOf(pausesOf(op));

/** What the pauses leave of a period. */
function stretchesOf(op, from, to) {
  const edges = [from, ...pausesOf(op, from, to).flat(), to];
  const pairs = edges.flatMap((edge, index) => (index % 2 ? [] : [[edge, edges[index + 1]]]));
  return pairs.filter(([start, end]) => start < end);
}

/** A clock's start, end and value, piece by piece. Weekly patterns no longer than `finest` are left out. */
function piecesOf(clock, first, last, finest = 0) {
  const { period, eras } = plan.clocks[clock];
  const found = [];
  const add = (start, end, value) => {
    if (start >= end) return;
    if (found.at(-1)?.[1] === start && found.at(-1)[2] === value) found.at(-1)[1] = end;
    else found.push([start, end, value]);
  };
  eras.forEach(([since, pattern], era) => {
    const [from, to] = [Math.max(first, since), Math.min(last, eras[era + 1]?.[0] ?? last)];
    if (pattern.length === 1) return add(from, to, pattern[0][1]);
    for (let week = Math.floor(from / period); period > finest && week * period < to; week++) {
      pattern.forEach(([time, value], step) => {
        const until = pattern[step + 1]?.[0] ?? period;
        add(Math.max(from, week * period + time), Math.min(to, week * period + until), value);
      });
    }
  });
  return found;
}

const timeOff = (...query) => piecesOf(...query).flatMap(([start, end, works]) => (works ? [] : [[start, end]]));

/** The time off that holds a moment, as far as the chart reaches. */
const timeOffAt = (clock, time) =>
  timeOff(clock, ...plan.axis).find(([start, end]) => start <= time && time < end);

/** For each person, crew or tool: its operations in order, each with its row in `duties`. */
const dutiesOf = people?.name.map(() => new Map()) ?? [];
duties?.op.forEach((op, duty) => dutiesOf[duties.person[duty]].set(op, duty));

const staffOf = (op) => words[operations.staff?.[op] ?? 0] ?? "";
const settersOf = (op) => words[operations.setters?.[op] ?? 0] ?? "";
