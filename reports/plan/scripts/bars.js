// Painting the operations' bars.

const UPRIGHT_ROOM = 9; // the pixels that a label needs across, if it is turned on its side

const isLit = (frame, op) => !frame.lit || frame.lit.has(op);

function paintOperations(pen, frame, row) {
  const top = frame.rowTop(row) + row.padding;
  const from = Math.max(0, Math.floor((AXIS_HEIGHT - top) / row.laneHeight));
  const lanes = row.lanes.slice(from, Math.max(0, Math.ceil((frame.height - top) / row.laneHeight)));
  for (const lane of [...lanes, row.instants]) {
    // Of the bars that end in one pixel, only the first and those that are picked out are drawn.
    const painted = [-Infinity, -Infinity];
    for (const op of within(row, lane, frame.first, frame.last)) {
      const block = row.blockOf(op);
      const lit = block.some((member) => isLit(frame, member));
      const pixel = Math.floor(frame.x(row.endOf(op)));
      if (pixel === painted[+lit] && lane !== row.instants) continue;
      painted[+lit] = pixel;
      pen.globalAlpha = lit ? 1 : 0.25;
      if (block.length > 1) paintLoad(pen, frame, row, block);
      else paintBar(pen, frame, row, op);
    }
  }
  pen.globalAlpha = 1;
}

function paintBar(pen, frame, row, op) {
  const [start, end, order] = [operations.start[op], row.endOf(op), operations.order[op]];
  const part = (from, to) => frame.laneBox(row, op, from, to);
  const box = part(start, end);
  // In an order's row, a changeover would cover the step that runs elsewhere meanwhile.
  if (operations.changeover[op] && frame.layout.kind !== "order") {
    for (const stretch of stretchesOf(op, row.beginOf(op), start)) MARKS.changeover(pen, part(...stretch));
  }
  if (row.isInstant(op)) return MARKS["duration 0"](pen, box, colourOf(order));
  if (end <= start) return; // a setter's changeover, with no setup after it
  if (box.width < 4) {
    box.width = Math.max(box.width, frame.lit?.has(op) ? 2 : 1);
    fillBox(pen, colourOf(order), box.x, box.y, box.width, box.height);
  } else {
    box.width -= 1;
    roundedBox(pen, box);
    pen.fillStyle = colourOf(order);
    pen.fill();
    if (operations.setup[op]) MARKS.setup(pen, part(start, setupEndOf(op)));
    for (const pause of pausesOf(op, start, end)) MARKS.pause(pen, part(...pause), colourOf(order));
    paintLabel(pen, frame, op, box);
  }
  paintFlags(pen, op, end, box, part);
}

function paintFlags(pen, op, end, box, part) {
  const order = operations.order[op];
  if (isLate(order) && end > orders.due[order]) {
    MARKS["past due"](pen, part(Math.max(operations.start[op], orders.due[order]), end));
  }
  if (operations.pinned[op]) MARKS.pinned(pen, box);
  if (movedFrom.has(op) || added.has(op)) MARKS["moved or new"](pen, box);
}

/** One block with one changeover, in which each member is a band of its order's colour. */
function paintLoad(pen, frame, row, members) {
  const [first] = members;
  const [start, end] = [operations.start[first], operations.end[first]];
  const whole = (from, to) => frame.laneBox(row, first, from, to);
  for (const stretch of stretchesOf(first, beginOf(first), start)) MARKS.changeover(pen, whole(...stretch));
  const box = whole(start, end);
  box.width = Math.max(1, box.width - 1);
  const faded = members.some((op) => isLit(frame, op)) ? "40" : "";
  const colours = members.map((op) => colourOf(operations.order[op]) + (isLit(frame, op) ? "" : faded));
  MARKS["load of several"](pen, box, colours);
  for (const op of box.width < 4 ? [] : members) {
    const part = (from, to) => frame.bandBox(row, op, from, to);
    if (operations.setup[op]) MARKS.setup(pen, part(start, setupEndOf(op)));
    for (const pause of pausesOf(op)) MARKS.pause(pen, part(...pause), colourOf(operations.order[op]));
  }
  for (const op of members) paintFlags(pen, op, end, box, whole);
  paintLoadLabel(pen, frame, members, box);
}

/** On a pale ground, because it lies across the bands. */
function paintLoadLabel(pen, frame, members, box) {
  const left = Math.max(box.x, frame.left) + 3;
  const room = Math.min(box.x + box.width, frame.width) - left - 2;
  pen.font = font(11, 600);
  const named = (form) => members.map((op) => orderLabels(op).at(form)).join(", ");
  const wordings = [named(0), named(-1), counted(members.length, "lot"), `${members.length}×`];
  const text = wordings.find((wording) => pen.measureText(wording).width <= room);
  if (!text) return;
  const middle = box.y + box.height / 2;
  roundedBox(pen, { x: left - 2, y: middle - 7, width: pen.measureText(text).width + 4, height: 14 });
  pen.fillStyle = "#ffffffc8";
  pen.fill();
  pen.fillStyle = INK;
  pen.fillText(text, left, middle + 0.5);
}

/** From each lot's end until its next step takes it over. */
function paintBlocked(pen, frame, row) {
  for (const op of blockedOn[row.index]) {
    const [end, { until }] = [operations.end[op], blocked.get(op)];
    if (until < frame.first || end > frame.last) continue;
    pen.globalAlpha = isLit(frame, op) ? 1 : 0.25;
    MARKS.blocked(pen, frame.bandBox(row, op, end, until));
  }
  pen.globalAlpha = 1;
}

/** The longest form of the name that fits, on its side if need be. A cut one could mean any order. */
function paintLabel(pen, frame, op, box) {
  const left = Math.max(box.x, frame.left);
  const width = Math.min(box.x + box.width, frame.width) - left;
  if (width < UPRIGHT_ROOM || box.height < 12) return;
  const [names, remark] = frame.layout.labels(op);
  const middle = box.y + box.height / 2 + 0.5;
  const fitting = (room) => names.find((name) => pen.measureText(name).width <= room);
  Object.assign(pen, { fillStyle: INK, font: font(11, 600) });
  const shown = fitting(width - 6);
  if (!shown) {
    pen.font = font(9, 500);
    const [level, upright] = [fitting(width - 1), fitting(box.height - 1)];
    return centredText(pen, level ?? upright ?? "", left + width / 2, middle, !level);
  }
  const stacked = box.height >= 30;
  pen.fillText(shown, left + 4, stacked ? middle - 7 : middle);
  const indent = stacked ? 0 : pen.measureText(shown).width + 5;
  pen.font = font(11);
  pen.fillText(fitted(pen, remark, width - 6 - indent, 3), left + 4 + indent, middle + stacked * 7);
}

function centredText(pen, text, x, y, upright) {
  pen.save();
  pen.textAlign = "center";
  if (upright) pen.transform(0, -1, 1, 0, x - y + 0.5, x + y - 0.5); // a quarter turn about its middle
  pen.fillText(text, x, y);
  pen.restore();
}
