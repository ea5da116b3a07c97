// What the tooltip and the legend say.

function changeoverText(op) {
  if (!operations.changeover[op]) return "";
  const families = `${words[operations.fromFamily[op]]} → ${words[operations.family[op]]}`;
  return `${durationText(operations.changeover[op])}, ${families}`;
}

/** Told only where time off parts the changeover from its operation, or cuts it in two. */
function changeoverPeriod(op) {
  if (!pausesOf(op, beginOf(op), operations.start[op]).length) return "";
  return `, ${periodText(beginOf(op), stretchesOf(op, beginOf(op), operations.start[op]).at(-1)[1])}`;
}

const placeText = (machine, start) => `${machine}, ${startText(start)}`;
const dateText = (time) => (time === null ? "" : endText(time));

const detailsOf = (columns, row) => columns.map(([heading, text]) => [heading, text(row)]);

/** The user's own columns stand below a name, so that any number of them fits a sheet of paper. */
function detailsLine(columns, row) {
  const known = detailsOf(columns, row).filter(([, text]) => text);
  const texts = known.map(([heading, text]) => (/\p{L}{3}/u.test(text) ? text : `${heading} ${text}`));
  const line = known.length > 0 && element("small.line.details", texts.join(" · "));
  if (line) line.title = known.map((pair) => pair.join(": ")).join("\n");
  return line;
}

function facts(pairs, details = []) {
  const known = [...Object.entries(pairs), ...details].filter(([, value]) => value);
  return element("dl", ...known.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
}

function operationDetails(op) {
  const [start, end, order] = [operations.start[op], operations.end[op], operations.order[op]];
  const before = movedFrom.get(op);
  const setup = operations.setup[op] ? `, with a setup of ${durationText(operations.setup[op])}` : "";
  return [
    element("strong", swatch(order), fullName(op)),
    facts({
      Machine: machineName(op),
      Time: periodText(start, end),
      Takes: durationText(workOf(op)) + setup,
      Pauses: pausedFor(op) > 0 && durationText(pausedFor(op)),
      Staff: staffOf(op),
      Quantity: orders.quantity[order] > 1 && numberText(orders.quantity[order]),
      Changeover: changeoverText(op) + changeoverPeriod(op),
      Setter: settersOf(op),
      ...processFacts(op),
      Due: orders.due[order] !== null && `${endText(orders.due[order])} (${latenessText(order)})`,
      Deadline: dateText(orders.deadline[order]),
      "Moved from": before && placeText(before.machine, before.start),
    }, detailsOf(stepDetails, op)),
    element("p", waitText(op)),
  ];
}

function rowDetails(kind, index, time) {
  if (kind === "order") {
    const dates = {
      Route: routeOf(index),
      Runs: periodText(orders.start[index], orders.completion[index]),
      Due: dateText(orders.due[index]),
      Deadline: dateText(orders.deadline[index]),
      Completes: latenessText(index),
    };
    return [element("strong", swatch(index), orders.name[index]), facts(dates, detailsOf(orderDetails, index))];
  }
  const off = timeOffAt((kind === "person" ? people : machines).clock[index], time);
  const away = { "Time off": off && periodText(...off) };
  if (kind === "person") {
    return [element("strong", people.name[index]), element("div", people.remark[index]), facts(away)];
  }
  const down = machines.downtime[index].find(([start, end]) => start <= time && time < end);
  const ready = machines.ready[index];
  const state = { Downtime: down && periodText(...down), Ready: ready && startText(ready), ...away };
  return [element("strong", machines.name[index]), facts(state)];
}

/** Beside a point of the window, on the side that has room. */
function showTooltip(content, x, y) {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...content);
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const top = y + 18 + height > innerHeight ? y - 18 - height : y + 18;
  const left = clamp(x + 12, 4, document.documentElement.clientWidth - width - 4);
  tooltip.style.translate = `${Math.round(left + scrollX)}px ${Math.round(Math.max(4, top) + scrollY)}px`;
}

function hideTooltip() {
  byId("tooltip").hidden = true;
}

/** Explains only the marks that this plan has. */
function legendEntries() {
  const used = {
    changeover: operations.changeover.some(Boolean),
    setup: operations.setup.some(Boolean),
    pause: [...interrupted.keys()].some(pausedFor),
    "load of several": plan.loads.some(({ members }) => members.length > 1),
    blocked: blocked.size > 0,
    "time off": [...machines.clock, ...(people?.clock ?? [])].some(Boolean),
    downtime: machines.downtime.some((periods) => periods.length),
    "not yet ready": machines.ready.some(Boolean),
    pinned: operations.pinned.some(Boolean),
    "duration 0": operations.end.some((end, op) => end === operations.start[op]),
    "due date": orders.due.some((due) => due !== null),
    "past due": rowsOf(orders).some(isLate),
    deadline: orders.deadline.some((deadline) => deadline !== null),
    "moved or new": movedFrom.size + added.size > 0,
  };
  return Object.keys(used).filter((mark) => used[mark]).map((name) => {
    const sample = element("canvas");
    const isPoint = ["due date", "deadline", "duration 0"].includes(name);
    MARKS[name](penFor(sample, 18, 14, 3), { x: isPoint ? 9 : 1, y: 1, width: 16, height: 12 });
    return element("li", sample, name);
  });
}
