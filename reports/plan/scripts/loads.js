// How busy each machine is.

const spanLength = plan.span[1] - plan.span[0];
const percentOf = (time) => (spanLength ? (100 * time) / spanLength : 0);

function loadBar(machine) {
  const parts = ["busy", "changeovers", "unavailable"].map((kind) => {
    const part = element(`i.${kind}`);
    part.style.width = `${percentOf(machines[kind][machine])}%`;
    return part;
  });
  return element("div.load", ...parts);
}

function fillLoads() {
  const timeColumn = (heading, kind) =>
    machines[kind].some(Boolean) && [
      element("span", element(`i.swatch.${kind}`), heading),
      (machine) => (machines[kind][machine] ? durationText(machines[kind][machine]) : "–"),
      ".number",
    ];
  const name = (machine) =>
    element("span", machines.name[machine], " ", element("small.muted", machineRemark(machine)));
  const columns = [
    ["Machine", name, ".name"],
    ["Load", (machine) => `${Math.round(percentOf(machines.busy[machine]))}%`, ".number"],
    ["", loadBar, ".wide"],
    timeColumn("Work", "busy"),
    timeColumn("Changeovers", "changeovers"),
    timeColumn("Unavailable", "unavailable"),
    ["Operations", (machine) => numberText(onMachine[machine].length), ".number"],
  ];
  const busiestFirst = (one, other) => machines.busy[other] - machines.busy[one];
  addTable(byId("loads"), columns.filter(Boolean), rowsOf(machines).sort(busiestFirst));
}
