// How busy each machine and person is, against its own working hours.

const percentOf = (owners, kind, row) => (owners.hours[row] ? (100 * owners[kind][row]) / owners.hours[row] : 0);

function loadBar(owners, row) {
  const parts = ["busy", "changeovers", "blocked", "unavailable"].map((kind) => {
    const part = element(`i.${kind}`);
    part.style.width = `${percentOf(owners, kind, row)}%`;
    return part;
  });
  return element("div.load", ...parts);
}

/** How many loads a batching machine runs, and how full they are on average. */
function loadsText(machine) {
  const loads = loadsOn[machine];
  const filled = loads.reduce((sum, { room }) => sum + room, 0) / loads.length / machines.capacity[machine];
  return loads.length ? `${numberText(loads.length)} (${Math.round(100 * filled)}% full)` : "–";
}

/** `owners` is the table of machines or of people, and the last argument their grouping in the chart. */
function addLoads(section, heading, owners, { groups, describe }) {
  const timeColumn = (title, kind) =>
    owners[kind].some(Boolean) && [
      element("span", element(`i.swatch.${kind}`), title),
      (row) => (owners[kind][row] ? durationText(owners[kind][row]) : "–"),
      ".number",
    ];
  const name = (row) => element("span", owners.name[row], " ", element("small.muted", describe(row).remark));
  const load = (row) => percentOf(owners, "used", row);
  const columns = [
    [heading, name, ".name"],
    ["Load", (row) => `${Math.round(load(row))}%`, ".number"],
    ["", (row) => loadBar(owners, row), ".wide"],
    timeColumn("Work", "busy"),
    timeColumn("Changeovers", "changeovers"),
    timeColumn("Blocked", "blocked"),
    timeColumn("Unavailable", "unavailable"),
    plan.clocks.length > 1 && ["Working hours", (row) => durationText(owners.hours[row]), ".number"],
    ["Operations", (row) => numberText(groups[row].length), ".number"],
    owners === machines && plan.loads.length > 0 && ["Loads", loadsText, ".number"],
  ];
  const busiestFirst = (one, other) => load(other) - load(one);
  addTable(section, columns.filter(Boolean), rowsOf(owners).sort(busiestFirst));
}

function fillLoads() {
  addLoads(byId("loads"), "Machine", machines, GROUPINGS.machine);
  if (people) addLoads(byId("people"), "Name", people, GROUPINGS.person);
}
