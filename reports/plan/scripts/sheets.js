// The chart on paper: the period in view, cut into sheets on which the bars have room for labels.

const SHEET = { width: 1000, height: 620, density: 2 }; // within A4 and Letter, in landscape
const MOST_SHRINKING = 1.25; // beyond this, labels are too small to read
const MOST_SHEETS = 16;
const LABELLED_SHARE = 0.95; // of the bars; the very shortest would take sheets without end

/** In the chart's pixels. It is drawn a little smaller if that gets all rows on one sheet. */
function sheetSize() {
  const excess = (AXIS_HEIGHT + view.layout.height) / SHEET.height;
  const scale = excess > 1 && excess <= MOST_SHRINKING ? excess : 1;
  return { width: Math.ceil(SHEET.width * scale), height: Math.ceil(SHEET.height * scale) };
}

/** The rows, in runs that fit a sheet. Each is its top and its bottom. */
function rowRuns() {
  const [runs, room] = [[], sheetSize().height - AXIS_HEIGHT];
  for (const { top, height } of view.layout.rows) {
    if (runs.length && top + height - runs.at(-1)[0] <= room) runs.at(-1)[1] = top + height;
    else runs.push([top, top + height]);
  }
  return runs;
}

/** Whole days where at least one fits, and else equal parts. */
function periodsUpTo(longest, first, last) {
  const shown = overlapping(days, first, last).map(({ start, end }) => [Math.max(start, first), Math.min(end, last)]);
  if (last - first > longest && shown.length && shown.every(([start, end]) => end - start <= longest)) {
    const periods = [];
    for (const [start, end] of shown) {
      if (periods.length && end - periods.at(-1)[0] <= longest) periods.at(-1)[1] = end;
      else periods.push([start, end]);
    }
    return periods;
  }
  const count = Math.ceil((last - first) / longest);
  return Array.from({ length: count }, (_, part) => [part, part + 1].map((edge) => first + (edge * (last - first)) / count));
}

/** At most so many periods, without those in which nothing runs. */
function sheetPeriods(most) {
  const meets = (first, last) => (op) => operations.end[op] >= first && operations.start[op] < last;
  const shown = rowsOf(operations).filter(meets(view.first, view.last));
  const lengths = Float64Array.from(shown, (op) => operations.end[op] - operations.start[op]).filter(Boolean).sort();
  if (!lengths.length) return [[view.first, view.last]];
  const short = lengths[Math.floor((1 - LABELLED_SHARE) * lengths.length)];
  const whole = view.last - view.first;
  let longest = clamp((short * (sheetSize().width - view.nameWidth)) / (UPRIGHT_ROOM + 1), whole / most, whole);
  for (; ; longest *= 1.1) {
    const periods = periodsUpTo(longest, view.first, view.last).filter((period) => shown.some(meets(...period)));
    if (periods.length <= most) return periods;
  }
}

function chartSheet([first, last], [top, bottom], remark) {
  const [{ width }, height] = [sheetSize(), AXIS_HEIGHT + bottom - top];
  const frame = new Frame({ ...view, first, last, hovered: null, chosen: null }, width, height, top);
  const picture = element("canvas");
  const pen = penFor(picture, width, height, SHEET.density);
  // Chromium prints a canvas as its shapes, and lets them run over its edges.
  pen.rect(0, 0, width, height);
  pen.clip();
  paint(pen, frame);
  const title = `${document.querySelector("h1").textContent} · ${shownText(first, last)}${remark}`;
  return element("figure", element("figcaption", title), picture, element("ul.legend", ...legendEntries()));
}

/** Where even the rows alone are too many, those from the top of the screen's view on are printed. */
function chartSheets() {
  const all = rowRuns();
  const from = clamp(firstWhere(all, ([, bottom]) => bottom > scroller.scrollTop), 0, Math.max(0, all.length - MOST_SHEETS));
  const runs = all.slice(from, from + MOST_SHEETS);
  const remark = (run) => (all.length > 1 ? ` · rows, part ${from + run + 1} of ${all.length}` : "");
  const periods = sheetPeriods(Math.floor(MOST_SHEETS / runs.length));
  return periods.flatMap((period) => runs.map((rows, run) => chartSheet(period, rows, remark(run))));
}
