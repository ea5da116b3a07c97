// The chart's state: what it shows, and what is picked out in it.

const [canvas, scroller] = [byId("chart"), byId("scroller")];
const [AXIS_FIRST, AXIS_LAST] = plan.axis;
const NARROWEST = Math.min(AXIS_LAST - AXIS_FIRST, Math.max(0.01, AXIS_LAST * 1e-9));

const view = {
  layout: null,
  nameWidth: 0,
  first: AXIS_FIRST,
  last: AXIS_LAST,
  lit: null, // the operations that stand out, if any do
  path: null, // a late order's steps, which are joined by lines
  order: null, // the one whose dates are drawn
  hovered: null,
  chosen: null,
  pointedRow: null,
};

const currentFrame = () =>
  new Frame(view, scroller.clientWidth, scroller.clientHeight, scroller.scrollTop);

function draw() {
  const frame = currentFrame();
  if (frame.width <= 0) return;
  Object.assign(canvas.style, { width: `${frame.width}px`, height: `${frame.height}px` });
  paint(penFor(canvas, frame.width, frame.height), frame);
}

let drawRequest = 0;
function redraw() {
  cancelAnimationFrame(drawRequest);
  drawRequest = requestAnimationFrame(draw);
}

function groupBy(kind) {
  view.layout = grouping(kind);
  const pen = Object.assign(canvas.getContext("2d"), { font: font(12, 500) });
  const names = view.layout.rows.flatMap((row) => [row.name, row.remark]);
  const longest = names.sort((one, other) => other.length - one.length).slice(0, 20);
  const widths = longest.map((name) => pen.measureText(name.slice(0, 60)).width);
  view.nameWidth = clamp(Math.ceil(Math.max(...widths)) + 16, 48, 200);
  byId("extent").style.height = `${AXIS_HEIGHT + view.layout.height}px`;
  for (const name of Object.keys(GROUPINGS)) byId(`by-${name}`).ariaPressed = name === kind;
  scroller.scrollTop = 0;
  const anchor = view.chosen ?? view.lit?.values().next().value;
  if (anchor !== undefined) scrollToRow(anchor);
  hideTooltip();
  redraw();
}

function shownText(first, last) {
  const digits = clamp(2 - Math.floor(Math.log10(last - first)), 0, 3);
  return periodText(...[first, last].map((time) => (hasDates ? time : +time.toFixed(digits))));
}

function showPeriod(first, length) {
  const shown = clamp(length, NARROWEST, AXIS_LAST - AXIS_FIRST);
  view.first = clamp(first, AXIS_FIRST, AXIS_LAST - shown);
  view.last = view.first + shown;
  byId("showing").textContent = shownText(view.first, view.last);
  hideTooltip();
  redraw();
}

const showAll = () => showPeriod(AXIS_FIRST, Infinity);
const pan = (time) => showPeriod(view.first + time, view.last - view.first);

/** The time `around` stays where it is. */
function zoom(factor, around = (view.first + view.last) / 2) {
  const before = view.last - view.first;
  const after = clamp(before / factor, NARROWEST, AXIS_LAST - AXIS_FIRST);
  showPeriod(around - ((around - view.first) * after) / before, after);
}

function scrollToRow(op) {
  const frame = currentFrame();
  if (!frame.rowWith(op)) return;
  const { y, height } = frame.barBox(op);
  if (y < AXIS_HEIGHT || y + height > frame.height) {
    scroller.scrollTop += y + height / 2 - (AXIS_HEIGHT + frame.height) / 2;
  }
}

/** Brings an operation into view, large enough to be seen, and tells about it. */
function choose(op) {
  if (!currentFrame().rowWith(op)) groupBy("machine");
  const frame = currentFrame();
  const row = frame.rowWith(op);
  const [start, end] = [row.startOf(op), row.endOf(op)];
  const tiny = end > start && (end - start) * frame.scale < 6;
  const length = tiny ? ((end - start) * frame.width) / 40 : view.last - view.first;
  if (tiny || start < view.first || end > view.last) showPeriod((start + end - length) / 2, length);
  view.chosen = op;
  scrollToRow(op);
  scroller.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = currentFrame().barBox(op);
  const corner = scroller.getBoundingClientRect();
  showTooltip(operationDetails(op), corner.left + x + width / 2, corner.top + y + height - 12);
  redraw();
}

/** Picks out some operations or, with none given, ends that. Its listeners learn the `source`. */
function highlight(source, members = null, { order = null, path = null } = {}) {
  Object.assign(view, { lit: members && new Set(members), order, path, chosen: null });
  scroller.dispatchEvent(new CustomEvent("highlight", { detail: source }));
  hideTooltip();
  redraw();
}

function followOrder(order) {
  highlight("chart", inOrder[order], { order });
}

/** Zooms and scrolls to operations that are to be seen together, the first of them above all. */
function reveal(members, alsoTime = null) {
  let [first, last] = [alsoTime ?? Infinity, alsoTime ?? -Infinity];
  for (const op of members) {
    [first, last] = [Math.min(first, beginOf(op)), Math.max(last, operations.end[op])];
  }
  const margin = (last - first) * 0.04 || (AXIS_LAST - AXIS_FIRST) * 0.04;
  showPeriod(first - margin, last - first + 2 * margin);
  scrollToRow(members[0]);
}

/** A name in a list, which leads to its order in the chart. */
function orderLink(order) {
  const show = () => {
    followOrder(order);
    reveal(inOrder[order]);
    scroller.scrollIntoView({ block: "nearest" });
  };
  return button("button.link", show, swatch(order), orders.name[order]);
}

/** The pixel density can change with no change of size, as on a move to another screen. */
function watchDensity() {
  const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  density.addEventListener("change", watchDensity, { once: true });
  redraw();
}

function setUpChart() {
  groupBy("machine");
  showAll();
  byId("legend").append(...legendEntries());
  draw();
  new ResizeObserver(redraw).observe(scroller);
  watchDensity();
  scroller.addEventListener("scroll", redraw);
  for (const kind of Object.keys(GROUPINGS)) {
    byId(`by-${kind}`).addEventListener("click", () => groupBy(kind));
  }
  byId("zoom-in").addEventListener("click", () => zoom(2));
  byId("zoom-out").addEventListener("click", () => zoom(1 / 2));
  byId("zoom-fit").addEventListener("click", showAll);
}
