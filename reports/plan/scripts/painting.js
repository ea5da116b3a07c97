// Painting the part of the chart that is in view.

const DAY_ROOM = 84; // pixels
const WEEK_ROOM = 10; // below this, shifts would be only a flicker
const THINNEST_TIME_OFF = 1.5;

function paint(pen, frame) {
  const rows = frame.rowsBetween(AXIS_HEIGHT, frame.height);
  const ticks = axisTicks(frame);
  for (const row of rows) paintTimeOff(pen, frame, row);
  paintGrid(pen, frame, ticks);
  for (const row of rows) {
    fillBox(pen, FAINT, 0, frame.rowTop(row) + row.height - 1, frame.width, 1);
    if (frame.layout.kind === "machine") paintUnavailable(pen, frame, row);
    if (frame.layout.kind === "machine") paintBlocked(pen, frame, row);
    if (frame.layout.kind === "order") paintOrderSpan(pen, frame, row);
    paintOperations(pen, frame, row);
    if (frame.layout.kind === "order") paintDates(pen, frame, row.index, frame.rowBox(row, 0, 0));
  }
  paintFocus(pen, frame);
  paintNames(pen, frame, rows);
  paintAxis(pen, frame, ticks);
}

function paintGrid(pen, frame, ticks) {
  const line = (colour, time) => fillBox(pen, colour, Math.round(frame.x(time)), 0, 1, frame.height);
  for (const { time } of ticks) line("#f0f2f5", time);
  const shown = overlapping(days, frame.first, frame.last);
  if (shown.length * 8 < frame.width) shown.forEach(({ start }) => line(RULE, start));
}

function paintTimeOff(pen, frame, row) {
  if (!row.clock) return;
  for (const period of timeOff(row.clock, frame.first, frame.last, WEEK_ROOM / frame.scale)) {
    const box = frame.rowBox(row, ...period);
    if (box.width >= THINNEST_TIME_OFF) MARKS["time off"](pen, { ...box, height: box.height - 1 });
  }
}

function paintUnavailable(pen, frame, row) {
  const ready = machines.ready[row.index];
  if (ready > frame.first) MARKS["not yet ready"](pen, frame.rowBox(row, frame.first, ready));
  for (const [start, end] of machines.downtime[row.index]) {
    if (end > frame.first && start < frame.last) MARKS.downtime(pen, frame.rowBox(row, start, end));
  }
}

function paintOrderSpan(pen, frame, row) {
  const [order, completion] = [row.index, orders.completion[row.index]];
  if (row.late) {
    const { x, y, width, height } = frame.rowBox(row, orders.due[order], completion);
    fillBox(pen, "#c92a2a1f", x, y, width, height - 1);
  }
  const { x, y, width, height } = frame.rowBox(row, orders.start[order], completion);
  fillBox(pen, RULE, x, Math.round(y + height / 2) - 1, width, 1);
}

function paintDates(pen, frame, order, { y, height }) {
  const dates = { "due date": orders.due[order], deadline: orders.deadline[order] };
  for (const [mark, time] of Object.entries(dates)) {
    if (time !== null) MARKS[mark](pen, { x: frame.x(time), y, height });
  }
}

/** A late order's path, the followed order's dates, the moment of replanning and the chosen bar. */
function paintFocus(pen, frame) {
  const body = { y: AXIS_HEIGHT, height: frame.height };
  if (frame.path && frame.layout.kind !== "person") paintPath(pen, frame);
  const order = frame.order ?? operations.order[frame.hovered ?? frame.chosen];
  if (order !== undefined && frame.layout.kind !== "order") paintDates(pen, frame, order, body);
  if (changes) {
    const x = frame.x(changes.now);
    fillBox(pen, "#1f29330d", 0, 0, x, frame.height);
    fillBox(pen, BLUE, x - 1, 0, 2, frame.height);
    fillBox(pen, BLUE, x - 28, AXIS_HEIGHT, 28, 14);
    Object.assign(pen, { fillStyle: "#fff", font: font(10, 600) });
    pen.fillText("now", x - 24, AXIS_HEIGHT + 7);
  }
  for (const op of [frame.hovered, frame.chosen]) {
    for (const index of op === null ? [] : frame.layout.rowsWith(op)) {
      outline(pen, frame.barBox(op, frame.layout.rows[index]), BLUE, 2);
    }
  }
}

function paintPath(pen, frame) {
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1.25 });
  pen.beginPath();
  for (const op of frame.path) {
    const feeder = arrivals.feeder[op];
    if (feeder < 0 || operations.start[op] < frame.first) continue;
    if (operations.start[feeder] > frame.last) continue;
    const [from, to] = [frame.barBox(feeder), frame.barBox(op)];
    const x = Math.min(from.x + from.width, to.x);
    pen.moveTo(x, from.y + from.height / 2);
    pen.lineTo(x, to.y + to.height / 2);
    pen.lineTo(to.x, to.y + to.height / 2);
  }
  pen.stroke();
}

function paintNames(pen, frame, rows) {
  fillBox(pen, "#fff", 0, 0, frame.left, frame.height);
  for (const row of rows) {
    const top = frame.rowTop(row);
    const middle = top + Math.min(row.height, 58) / 2;
    const remarked = row.remark && row.height >= 30;
    Object.assign(pen, { fillStyle: row.late ? RED : INK, font: font(12, 500) });
    pen.fillText(fittedName(pen, row.name, frame.left - 8), 0, remarked ? middle - 6 : middle);
    Object.assign(pen, { fillStyle: MUTED, font: font(10) });
    if (remarked) pen.fillText(fitted(pen, row.remark, frame.left - 8), 0, middle + 8);
    fillBox(pen, FAINT, 0, top + row.height - 1, frame.left, 1);
  }
}

function paintAxis(pen, frame, ticks) {
  fillBox(pen, "#fff", 0, 0, frame.width, AXIS_HEIGHT);
  fillBox(pen, RULE, 0, AXIS_HEIGHT - 1, frame.width, 1);
  const label = (text, x, y) => {
    if (x + 5 + pen.measureText(text).width <= frame.width) pen.fillText(text, x + 5, y);
  };
  pen.font = font(11);
  for (const { time, text } of ticks) {
    const x = Math.round(frame.x(time));
    fillBox(pen, RULE, x, AXIS_HEIGHT - 7, 1, 6);
    pen.fillStyle = MUTED;
    label(text, x, AXIS_HEIGHT - 12);
  }
  pen.font = font(12, 600);
  let free = -Infinity;
  for (const { start, end, midnight } of overlapping(days, frame.first, frame.last)) {
    const x = Math.max(frame.left, Math.round(frame.x(start)));
    const sliver = start < frame.first && frame.x(end) - x < DAY_ROOM;
    if (x < free || sliver) continue;
    if (start >= frame.first) fillBox(pen, RULE, x, 4, 1, AXIS_HEIGHT - 4);
    pen.fillStyle = INK;
    label(dayText(midnight), x, 13);
    free = x + pen.measureText(dayText(midnight)).width + 12;
  }
}
