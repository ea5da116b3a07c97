// Each material's stock over time, as a step line. Places are percentages, so any width will do.

const STOCKS_AT_ONCE = 8;
const MOST_RECEIPTS_LISTED = 4;
const [STOCK_TOP, STOCK_FLOOR] = [22, 86]; // pixels
const PRINTED_STOCK_WIDTH = 740;

function shape(kind, attributes, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  made.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const acrossAxis = (time) => (100 * (time - AXIS_FIRST)) / (AXIS_LAST - AXIS_FIRST);

/** The material with its levels along the axis, of which the first holds where the axis begins. */
function stockLine(material) {
  const earlier = material.steps.findLast(([time]) => time <= AXIS_FIRST);
  const later = material.steps.filter(([time]) => time > AXIS_FIRST && time <= AXIS_LAST);
  const levels = [[AXIS_FIRST, earlier?.[1] ?? material.stock, earlier?.[2] ?? []], ...later];
  // An empty store is no shortage until something is taken from it.
  const inDemand = levels.filter(([time]) => time >= (material.firstTaken ?? Infinity));
  const lowest = inDemand.reduce((low, level) => (level[1] < low[1] ? level : low), inDemand[0]);
  const highest = levels.reduce((high, [, stock]) => Math.max(high, stock), material.stock);
  const used = material.made > 0 || material.taken > 0;
  return { ...material, levels, lowest, highest, used };
}

const levelAt = ({ levels }, time) => levels[Math.max(0, firstWhere(levels, ([at]) => at > time) - 1)];

/** Those of the marks, in order of time, whose labels have `room` pixels. */
function spaced(marks, width, room) {
  let free = -Infinity;
  return marks.filter(([time]) => {
    const x = (acrossAxis(time) * width) / 100;
    if (x >= free) free = x + room;
    return free === x + room;
  });
}

/** Days or, within a day or two, clock times. */
function stockTicks(width) {
  const frame = { first: AXIS_FIRST, last: AXIS_LAST, scale: width / (AXIS_LAST - AXIS_FIRST) };
  const shown = overlapping(days, AXIS_FIRST, AXIS_LAST);
  const dates = shown.map(({ start, midnight }) => [Math.max(start, AXIS_FIRST), dayText(midnight)]);
  if (shown.length > 2) return spaced(dates, width, DAY_ROOM + 16);
  const ticks = axisTicks(frame).map(({ time, text }) => [time, text]);
  const clear = ([time]) => dates.every(([at]) => Math.abs(time - at) * frame.scale > DAY_ROOM);
  return [...dates, ...ticks.filter(clear)];
}

function stockChart(line, width) {
  const y = (stock) => STOCK_FLOOR - (stock / (line.highest || 1)) * (STOCK_FLOOR - STOCK_TOP);
  const at = (time, height, ...marks) => shape("svg", { x: `${acrossAxis(time)}%`, y: height }, ...marks);
  const label = (kind, time, height, text) => {
    const toLeft = acrossAxis(time) > 85;
    return shape(kind, { x: toLeft ? -7 : 7, y: height, "text-anchor": toLeft ? "end" : "start" }, text);
  };
  const steps = line.levels.map(([time, stock]) => `H${acrossAxis(time)}V${y(stock)}`);
  const path = `M0 ${y(line.levels[0][1])}${steps.join("")}H100`;
  const stretched = { viewBox: "0 0 100 100", height: 100, preserveAspectRatio: "none" };
  const ticks = stockTicks(width).filter(([time]) => acrossAxis(time) < 100 - 6000 / width);
  const receipts = line.receipts.filter(([time]) => AXIS_FIRST <= time && time <= AXIS_LAST);
  const ring = ([time, low]) =>
    at(time, y(low), shape("circle.lowest", { r: 4 }), label("text.lowest", time, y(low) < STOCK_TOP + 16 ? 14 : -6, numberText(low)));
  return shape(
    "svg.stock-chart",
    { role: "img", "aria-label": `The stock of ${line.name} over time` },
    ...ticks.map(([time, text]) =>
      at(time, 0, shape("path.grid", { d: `M0 ${STOCK_TOP}V${STOCK_FLOOR + 16}` }), shape("text", { x: 4, y: STOCK_FLOOR + 16 }, text)),
    ),
    shape("line.grid", { x2: "100%", y1: STOCK_TOP, y2: STOCK_TOP }),
    shape("line.floor", { x2: "100%", y1: STOCK_FLOOR, y2: STOCK_FLOOR }),
    shape("text", { x: -8, y: STOCK_TOP + 4, "text-anchor": "end" }, line.highest ? numberText(line.highest) : ""),
    shape("text", { x: -8, y: STOCK_FLOOR + 4, "text-anchor": "end" }, "0"),
    shape("svg", stretched, shape("path.area", { d: `${path}V${STOCK_FLOOR}H0` }), shape("path.level", { d: path })),
    ...spaced(receipts, width, 2).map(([time]) => at(time, 0, shape("path.receipt", { d: "M-5 8H5L0 17Z" }))),
    ...spaced(receipts, width, 50).map(([time, amount]) =>
      at(time, 0, label("text.receipt", time, 15, `+${numberText(amount)}`)),
    ),
    ...(line.lowest ? [ring(line.lowest)] : []),
  );
}

function stockDetails(line, time) {
  const [since, stock, ops] = levelAt(line, time);
  const receipt = line.receipts.find(([at]) => at === since);
  const by = (kind) => {
    const own = [...new Set(ops)].filter((op) => termsOf.get(op)[kind]?.some(([name]) => name === line.name));
    const then = own.filter((op) => (kind === "consumes" ? operations.start[op] >= since : operations.end[op] <= since));
    return then.slice(0, MOST_MEMBERS_NAMED).map(fullName).join(", ");
  };
  const told = {
    Stock: numberText(stock),
    Since: startText(since),
    Received: receipt && numberText(receipt[1]),
    "Taken by": by("consumes"),
    "Made by": by("produces"),
  };
  return [element("strong", line.name), facts(told)];
}

function stockFacts({ stock, made, taken, levels, lowest, receipts, used }) {
  const listed = receipts.slice(0, MOST_RECEIPTS_LISTED).map(([time, amount]) => `${numberText(amount)} at ${startText(time)}`);
  if (receipts.length > listed.length) listed.push(`and ${numberText(receipts.length - listed.length)} more`);
  return facts({
    Opening: numberText(stock),
    Made: made > 0 && numberText(made),
    Taken: taken > 0 && numberText(taken),
    Lowest: lowest && element(lowest[1] ? "span" : "span.late", `${numberText(lowest[1])} at ${startText(lowest[0])}`),
    Closing: used && numberText(levels.at(-1)[1]),
    Receipts: listed.length && element("span", ...listed.map((text) => element("div", text))),
  });
}

function stockEntry(line, width) {
  const heading = element("div", element("strong", line.name), stockFacts(line));
  if (!line.used) return element("article.stock", heading, element("p.muted", "The plan neither takes nor makes any."));
  const chart = stockChart(line, width);
  chart.addEventListener("pointermove", ({ clientX, clientY }) => {
    const { left, width: drawn } = chart.getBoundingClientRect();
    const time = AXIS_FIRST + ((clientX - left) / drawn) * (AXIS_LAST - AXIS_FIRST);
    showTooltip(stockDetails(line, time), clientX, clientY);
  });
  chart.addEventListener("pointerleave", hideTooltip);
  return element("article.stock", heading, element("div.plot", chart));
}

function fillStocks() {
  const scarcity = ({ used, lowest, highest }) => (lowest ? lowest[1] / (highest || 1) : used ? 2 : 3);
  const lines = plan.stocks.map(stockLine).sort((one, other) => scarcity(one) - scarcity(other));
  // Labels are spaced for paper, so that the same chart can be printed.
  const width = clamp(byId("stocks").clientWidth - 100, 200, PRINTED_STOCK_WIDTH);
  const list = element("div");
  const shown = lazyList(list, lines, (line) => stockEntry(line, width), STOCKS_AT_ONCE);
  longLists.push(shown);
  byId("stocks").append(list, shown.more);
}
