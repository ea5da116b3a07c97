// The chart by keyboard.

/** The row's operation that starts nearest to a time. */
function nearestIn(row, time) {
  const index = firstWhere(row.members, (op) => row.startOf(op) >= time);
  const distance = (op) => Math.abs(row.startOf(op) - time);
  const neighbours = row.members.slice(Math.max(0, index - 1), index + 1);
  return neighbours.sort((one, other) => distance(one) - distance(other))[0];
}

/** The row and the operation beside the chosen one or, at first, one that is in view. */
function neighbour(across, down) {
  const { rows } = view.layout;
  const frame = currentFrame();
  const from = view.chosen === null ? null : frame.rowWith(view.chosen);
  if (!from) {
    const worked = (row) => row.members.length;
    const row = frame.rowsBetween(AXIS_HEIGHT, Infinity).find(worked) ?? rows.find(worked);
    return [row, row && nearestIn(row, view.first)];
  }
  if (across) return [from, from.members[from.members.indexOf(view.chosen) + across]];
  let index = from.index;
  do index += down;
  while (rows[index]?.members.length === 0);
  return [rows[index], rows[index] && nearestIn(rows[index], from.startOf(view.chosen))];
}

function step(across, down) {
  const [row, op = view.chosen] = neighbour(across, down);
  if (row) view.pointedRow = row.index;
  if (op !== null) choose(op);
}

function followChosen() {
  const op = view.chosen;
  if (op === null) return;
  followOrder(operations.order[op]);
  choose(op);
}

const zoomOnChosen = (factor) => zoom(factor, operations.start[view.chosen]);
const panBy = (share) => pan(share * (view.last - view.first));

const KEYS = {
  ArrowLeft: ({ shiftKey }) => (shiftKey ? panBy(-0.25) : step(-1, 0)),
  ArrowRight: ({ shiftKey }) => (shiftKey ? panBy(0.25) : step(1, 0)),
  ArrowUp: () => step(0, -1),
  ArrowDown: () => step(0, 1),
  "+": () => zoomOnChosen(2),
  "=": () => zoomOnChosen(2),
  "-": () => zoomOnChosen(1 / 2),
  0: showAll,
  Enter: followChosen,
};

function setUpKeyboard() {
  const plain = (event) => !event.ctrlKey && !event.metaKey && !event.altKey;
  scroller.addEventListener("keydown", (event) => {
    if (!plain(event) || !Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key](event);
  });
  scroller.addEventListener("blur", hideTooltip);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") highlight("keyboard");
    if (event.key === "/" && plain(event) && !event.target.matches("input, select")) {
      event.preventDefault();
      byId("search").focus();
    }
  });
}
