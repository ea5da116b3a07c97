// Painting the part of the chart that is in view.

const DAY_ROOM = 84; // pixels

function paint(pen, frame) {
  const rows = frame.rowsBetween(AXIS_HEIGHT, frame.height);
  const ticks = axisTicks(frame);
  paintGrid(pen, frame, ticks);
  for (const row of rows) {
    fillBox(pen, FAINT, 0, frame.rowTop(row) + row.height - 1, frame.width, 1);
    if (frame.layout.kind === "machine") paintUnavailable(pen, frame, row);
    else paintOrderSpan(pen, frame, row);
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

function paintOperations(pen, frame, row) {
  const top = frame.rowTop(row) + row.padding;
  const from = Math.max(0, Math.floor((AXIS_HEIGHT - top) / row.laneHeight));
  const lanes = row.lanes.slice(from, Math.max(0, Math.ceil((frame.height - top) / row.laneHeight)));
  for (const lane of [...lanes, row.instants]) {
    // Of the bars that end in one pixel, only the first and those that are picked out are drawn.
    const painted = [-Infinity, -Infinity];
    for (const op of within(lane, frame.first, frame.last)) {
      const lit = !frame.lit || frame.lit.has(op);
      const pixel = Math.floor(frame.x(operations.end[op]));
      if (pixel === painted[+lit] && lane !== row.instants) continue;
      painted[+lit] = pixel;
      pen.globalAlpha = lit ? 1 : 0.25;
      paintBar(pen, frame, op);
    }
  }
  pen.globalAlpha = 1;
}

function paintBar(pen, frame, op) {
  const [start, end, order] = [operations.start[op], operations.end[op], operations.order[op]];
  const box = frame.barBox(op);
  // In an order's row, a changeover would cover the step that runs elsewhere meanwhile.
  if (operations.changeover[op] && frame.layout.kind === "machine") {
    MARKS.changeover(pen, frame.barBox(op, beginOf(op), start));
  }
  if (end === start) return MARKS["duration 0"](pen, box, colourOf(order));
  if (box.width < 4) {
    box.width = Math.max(box.width, frame.lit?.has(op) ? 2 : 1);
    fillBox(pen, colourOf(order), box.x, box.y, box.width, box.height);
  } else {
    box.width -= 1;
    roundedBox(pen, box);
    pen.fillStyle = colourOf(order);
    pen.fill();
    if (operations.setup[op]) MARKS.setup(pen, frame.barBox(op, start, start + operations.setup[op]));
    paintLabel(pen, frame, op, box);
  }
  if (isLate(order) && end > orders.due[order]) {
    MARKS["past due"](pen, frame.barBox(op, Math.max(start, orders.due[order]), end));
  }
  if (operations.pinned[op]) MARKS.pinned(pen, box);
  if (movedFrom.has(op) || added.has(op)) MARKS["moved or new"](pen, box);
}

function paintLabel(pen, frame, op, box) {
  const left = Math.max(box.x, frame.left) + 4;
  const room = Math.min(box.x + box.width, frame.width) - left - 2;
  if (room < 12 || box.height < 12) return;
  const [name, remark] = frame.layout.labels(op);
  const middle = box.y + box.height / 2 + 0.5;
  Object.assign(pen, { fillStyle: INK, font: font(11, 600) });
  const shown = fitted(pen, name, room, 4);
  const stacked = box.height >= 30;
  pen.fillText(shown, left, stacked ? middle - 7 : middle);
  const indent = stacked ? 0 : pen.measureText(shown).width + 5;
  pen.font = font(11);
  if (shown) pen.fillText(fitted(pen, remark, room - indent, 3), left + indent, middle + stacked * 7);
}

/** The chain's links, the followed order's dates, the moment of replanning and the chosen bar. */
function paintFocus(pen, frame) {
  const body = { y: AXIS_HEIGHT, height: frame.height };
  if (frame.chain) paintChain(pen, frame);
  const order = frame.order ?? operations.order[frame.hovered ?? frame.chosen];
  if (order !== undefined && frame.layout.kind === "machine") paintDates(pen, frame, order, body);
  if (changes) {
    const x = frame.x(changes.now);
    fillBox(pen, "#1f29330d", 0, 0, x, frame.height);
    fillBox(pen, BLUE, x - 1, 0, 2, frame.height);
    fillBox(pen, BLUE, x - 28, AXIS_HEIGHT, 28, 14);
    Object.assign(pen, { fillStyle: "#fff", font: font(10, 600) });
    pen.fillText("now", x - 24, AXIS_HEIGHT + 7);
  }
  for (const op of [frame.hovered, frame.chosen]) {
    if (op !== null) outline(pen, frame.barBox(op), BLUE, 2);
  }
}

function paintChain(pen, frame) {
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1.25 });
  pen.beginPath();
  for (const op of frame.chain) {
    const holder = waits.holder[op];
    if (holder < 0 || operations.start[op] < frame.first) continue;
    if (operations.start[holder] > frame.last) continue;
    const [from, to] = [frame.barBox(holder), frame.barBox(op)];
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
    pen.fillText(fitted(pen, row.name, frame.left - 8), 0, remarked ? middle - 6 : middle);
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
