// The mouse and the fingers on the chart: hover, click, drag, wheel and pinch.

const REACH = 3; // pixels by which a pointer may miss, or move without dragging
const THINNEST_BAND = 5; // pixels that a pointer can pick

/** The row, the time and the operation under a pointer. */
function targetOf({ offsetX: x, offsetY: y }) {
  const frame = currentFrame();
  const [row] = y > AXIS_HEIGHT ? frame.rowsBetween(y, y) : [];
  if (!row || x < frame.left) return { row, time: null, op: null };
  const [time, reach] = [frame.timeAt(x), REACH / frame.scale];
  const lane = row.lanes[Math.floor((y - frame.rowTop(row) - row.padding) / row.laneHeight)] ?? [];
  const instant = [...within(row, row.instants, time - 2 * reach, time + 2 * reach)].at(-1);
  const [exact] = within(row, lane, time, time);
  const [near] = within(row, lane, time - reach, time + reach);
  const member = (op) => (op === undefined ? op : memberAt(frame, row, op, y));
  return { row, time, op: instant ?? member(exact) ?? blockerAt(frame, row, time, y) ?? member(near) ?? null };
}

const isCrowded = (row, op) => row.blockOf(op).length > Math.max(1, row.laneHeight / THINNEST_BAND);

/** The member of a load whose band is at that height. In a crowded load, the chosen one stays. */
function memberAt(frame, row, op, y) {
  const [block, box] = [row.blockOf(op), frame.laneBox(row, op, 0, 0)];
  if (isCrowded(row, op) && block.includes(view.chosen)) return view.chosen;
  return block[clamp(Math.floor(((y - box.y) / box.height) * block.length), 0, block.length - 1)];
}

function blockerAt(frame, row, time, y) {
  return (frame.layout.kind === "machine" ? blockedOn[row.index] : []).find((op) => {
    if (time < operations.end[op] || time >= blocked.get(op).until) return false;
    const box = frame.barBox(op, row);
    return box.y <= y && y <= box.y + box.height;
  });
}

function hover(event) {
  const { row, time, op } = targetOf(event);
  const kind = view.layout.kind;
  const isDown = ([start, end]) => start <= time && time < end;
  const stopped = () => time < machines.ready[row.index] || machines.downtime[row.index].some(isDown);
  const told =
    row && (kind === "order" || time === null || timeOffAt(row.clock, time) || (kind === "machine" && stopped()));
  if (op !== null) showTooltip(operationDetails(op), event.clientX, event.clientY);
  else if (told) showTooltip(rowDetails(kind, row.index, time ?? NaN), event.clientX, event.clientY);
  else hideTooltip();
  canvas.classList.toggle("pointing", op !== null);
  if (op !== view.hovered) redraw();
  view.hovered = op;
  if (op !== null) view.pointedRow = row.index;
}

function click(event) {
  let { row, op } = targetOf(event);
  if (op !== null && op === view.chosen && isCrowded(row, op)) {
    const block = row.blockOf(op);
    op = block[(block.indexOf(op) + 1) % block.length];
  }
  if (op === null) highlight("chart");
  else followOrder(operations.order[op]);
  view.chosen = op;
  hover(event);
}

function wheel(event) {
  const frame = currentFrame();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const [across, down] = [event.deltaX * pixels, event.deltaY * pixels];
  if (event.ctrlKey || event.metaKey || (event.offsetY < AXIS_HEIGHT && !across)) {
    zoom(Math.exp(-clamp(down, -40, 40) / 100), frame.timeAt(Math.max(frame.left, event.offsetX)));
  } else if (event.shiftKey || Math.abs(across) > Math.abs(down)) {
    pan((across || down) / frame.scale);
  } else {
    return hideTooltip(); // the plain wheel scrolls, as everywhere else
  }
  event.preventDefault();
}

function setUpGestures() {
  const pressed = new Map();
  let dragging = false;

  function move(event) {
    const before = pressed.get(event.pointerId);
    if (!before) return hover(event);
    const [across, down] = [event.clientX - before.clientX, event.clientY - before.clientY];
    dragging ||= Math.hypot(across, down) > REACH;
    if (!dragging) return;
    pressed.set(event.pointerId, event);
    const other = [...pressed.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    const frame = currentFrame();
    if (other) {
      const apart = ({ clientX }) => Math.max(20, Math.abs(clientX - other.clientX));
      const anchor = frame.timeAt(other.clientX - canvas.getBoundingClientRect().left);
      zoom(apart(event) / apart(before), anchor);
    } else {
      pan(-across / frame.scale);
      if (event.pointerType === "mouse") scroller.scrollTop -= down;
    }
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pressed.set(event.pointerId, event);
    dragging = pressed.size > 1;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", move);
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && !dragging) click(event);
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") hideTooltip();
    view.hovered = null;
    redraw();
  });
  canvas.addEventListener("dblclick", (event) => zoom(2, currentFrame().timeAt(event.offsetX)));
  canvas.addEventListener("wheel", wheel, { passive: false });
}
