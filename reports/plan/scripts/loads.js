// How busy each machine and person is, in all and day by day, against its own working hours.

const NARROW = matchMedia("(max-width: 700px)");
const DAYS_AT_ONCE = { narrow: 5, wide: 14 };
const FULL = 90; // percent

const percent = (part, whole) => (whole > 0 ? (100 * part) / whole : 0);
const percentText = (share) => (share > 0 && share < 0.5 ? "<1%" : `${Math.round(share)}%`);

function loadBar(owners, row) {
  const parts = ["busy", "changeovers", "blocked"].map((kind) => {
    const part = element(`i.${kind}`);
    part.style.width = `${percent(owners[kind][row], owners.available[row])}%`;
    return part;
  });
  return element("div.load", ...parts);
}

function dayCell({ used, hours }) {
  if (hours < NEGLIGIBLE) return element("div.off", "–");
  const share = percent(used, hours);
  const cell = element(share >= FULL ? "div.full" : used ? "div" : "div.muted", percentText(share));
  cell.style.setProperty("--share", `${Math.min(100, share)}%`);
  cell.title = `${durationText(used)} of ${durationText(hours)}`;
  return cell;
}

function dayColumn(kind, day) {
  const [weekday, ...date] = dayText(planDays[day].midnight).split(" ");
  const heading = element("span", weekday, element("span.line", date.slice(0, 2).join(" ")));
  return [heading, (row) => dayCell(DAILY_LOADS[kind](row, day)), ".day"];
}

/** How many loads a batching machine runs, and how full they are on average. */
function loadsText(machine) {
  const loads = loadsOn[machine];
  const filled = loads.reduce((sum, { room }) => sum + room, 0) / loads.length / machines.capacity[machine];
  return loads.length ? `${numberText(loads.length)} (${Math.round(100 * filled)}% full)` : "–";
}

/** With so many days from the day `first` or, where there are no dates, with a bar. */
function loadTable(kind, first, count) {
  const owners = kind === "machine" ? machines : people;
  const shownDays = [...planDays.keys()].slice(first, first + count);
  const timeColumn = (title, part) =>
    owners[part].some(Boolean) && [
      element("span", !shownDays.length && element(`i.swatch.${part}`), title),
      (row) => (owners[part][row] ? durationText(owners[part][row]) : "–"),
      ".number.total",
    ];
  const name = (row) => element("span", owners.name[row], " ", element("small.muted", GROUPINGS[kind].describe(row).remark));
  const load = (row) => owners.percent[row];
  const columns = [
    [kind === "machine" ? "Machine" : "Name", name, ".name"],
    ["In all", (row) => percentText(load(row)), ".number.strong"],
    ...shownDays.map((day) => dayColumn(kind, day)),
    !shownDays.length && ["", (row) => loadBar(owners, row), ".wide"],
    timeColumn("Work", "busy"),
    timeColumn("Changeovers", "changeovers"),
    timeColumn("Blocked", "blocked"),
    ["Available", (row) => durationText(owners.available[row]), ".number.total"],
    kind === "machine" && plan.loads.length > 0 && ["Loads", loadsText, ".number.total"],
  ];
  const busiestFirst = (one, other) => load(other) - load(one);
  return lazyTable(columns.filter(Boolean), rowsOf(owners).sort(busiestFirst));
}

const LOAD_KINDS = people ? ["machine", "person"] : ["machine"];

/** The screen shows some days at a time, and paper all of them. */
function setUpLoads() {
  let first = 0;
  const count = () => DAYS_AT_ONCE[NARROW.matches ? "narrow" : "wide"];

  function show(day) {
    first = Math.max(0, day - (day % count()));
    for (const kind of LOAD_KINDS) byId(`${kind}-loads`).replaceChildren(loadTable(kind, first, count()).node);
    byId("turn-days").hidden = planDays.length <= count();
    byId("earlier-days").disabled = first === 0;
    byId("later-days").disabled = first + count() >= planDays.length;
  }

  function showOnPaper() {
    for (const kind of LOAD_KINDS) {
      byId(`${kind}-loads`).replaceChildren();
      for (let day = 0; day < Math.max(1, planDays.length); day += DAYS_AT_ONCE.wide) {
        const table = loadTable(kind, day, DAYS_AT_ONCE.wide);
        table.showWhole(true);
        byId(`${kind}-loads`).append(table.node);
      }
    }
  }

  byId("earlier-days").addEventListener("click", () => show(first - count()));
  byId("later-days").addEventListener("click", () => show(first + count()));
  // Paper has a width of its own, which is no reason to turn back to the screen's tables.
  let onPaper = false;
  NARROW.addEventListener("change", () => onPaper || show(first));
  longLists.push({ showWhole: (whole) => ((onPaper = whole) ? showOnPaper() : show(first)) });
  show(Math.min(planDays.length - 1, firstWhere(planDays, ({ end }) => end > (changes?.now ?? 0))));
}
