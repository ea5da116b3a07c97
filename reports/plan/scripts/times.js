// Times and durations as text. A moment is the plant's clock, held as milliseconds in UTC so that
// the reader's own time zone changes nothing.

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 60e3, 3600e3, 86400e3];
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const unit = plan.calendar?.unit;
const PRECISION = unit === SECOND ? SECOND : MINUTE;
const stretches = (plan.calendar?.stretches ?? []).flatMap(cutAtMidnights);
const distantMoments = new Map(
  plan.calendar?.distant.map(([time, ending, moment]) => [`${time} ${ending}`, moment]),
);
const hasDates = stretches.length > 0;
const firstYear = hasDates ? new Date(stretches[0].moment).getUTCFullYear() : null;
const numberText = new Intl.NumberFormat("en", { maximumFractionDigits: 3 }).format;

const listText = (parts) => new Intl.ListFormat("en-GB").format(parts);
const counted = (count, noun) => `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;

function cutAtMidnights([first, last, opening]) {
  const parts = [];
  for (let [start, moment] = [first, opening]; start < last; ) {
    const midnight = (Math.floor(moment / DAY) + 1) * DAY;
    const reached = first + (midnight - opening) / unit;
    const end = (last - reached) * unit < 1 ? last : reached;
    parts.push({ start, end, moment });
    [start, moment] = [end, midnight];
  }
  return parts;
}

/** When work resumes at `time` or, with `ending`, when the work before it stopped. */
function momentAt(time, ending) {
  const distant = distantMoments.get(`${time} ${ending}`);
  if (distant !== undefined) return distant;
  const holds = ({ end }) => (ending && time > 0 ? end >= time : end > time);
  const stretch = stretches[firstWhere(stretches, holds)];
  return stretch && stretch.start <= time ? stretch.moment + (time - stretch.start) * unit : null;
}

function dayText(moment, withYear = false) {
  const date = new Date(moment);
  const year = withYear || date.getUTCFullYear() !== firstYear ? ` ${date.getUTCFullYear()}` : "";
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}${year}`;
}

function clockText(moment) {
  const clock = new Date(moment).toISOString().slice(-13, -5);
  return clock.endsWith(":00") ? clock.slice(0, 5) : clock;
}

/** The day and the clock time. Work that ends at midnight ends at 24:00 of its own day. */
function timeParts(time, ending, withYear) {
  const exact = momentAt(time, ending);
  if (exact === null) return [numberText(time)];
  const moment = Math.round(exact / PRECISION) * PRECISION;
  if (ending && time > 0 && moment % DAY === 0) return [dayText(moment - DAY, withYear), "24:00"];
  return [dayText(moment, withYear), clockText(moment)];
}

const startText = (time, withYear) => timeParts(time, false, withYear).join(" ");
const endText = (time, withYear) => timeParts(time, true, withYear).join(" ");

function periodText(start, end) {
  if (end <= start) return startText(start);
  const [from, to] = [timeParts(start, false), timeParts(end, true)];
  const sameDay = to.length > 1 && from[0] === to[0];
  return `${from.join(" ")} – ${sameDay ? to[1] : to.join(" ")}`;
}

/** With days, a day has 24 hours, and minutes are not worth telling beside it. */
function durationText(duration, withDays = false) {
  if (!unit) return numberText(duration);
  const rounded = (step) => Math.round((duration * unit) / step) * step;
  const inDays = withDays && rounded(PRECISION) >= DAY;
  const length = rounded(inDays ? HOUR : PRECISION);
  const parts = [
    [inDays ? Math.floor(length / DAY) : 0, "d"],
    [Math.floor((inDays ? length % DAY : length) / HOUR), "h"],
    [Math.floor((length % HOUR) / MINUTE), "min"],
    [(length % MINUTE) / SECOND, "s"],
  ];
  const named = parts.filter(([amount]) => amount).map(([amount, name]) => `${numberText(amount)} ${name}`);
  return named.join(" ") || (duration < NEGLIGIBLE ? "0 min" : `<1 ${unit === SECOND ? "s" : "min"}`);
}

/** A time that passes. Working time stays in hours, because a day of it has no fixed length. */
const spanText = (duration) => durationText(duration, plan.calendar?.unbroken);

/** As the customer counts it, with nights and weekends. It is null if a date lies beyond the calendar. */
function latenessByClock(order) {
  const [due, done] = [orders.due[order], orders.completion[order]].map((time) => momentAt(time, true));
  return due === null || done === null ? null : (done - due) / unit;
}

const clockLateness = (order) => latenessByClock(order) ?? orders.lateness[order];

function latenessText(order) {
  const lateness = orders.lateness[order];
  if (lateness === null) return "";
  if (lateness === 0) return "just in time";
  const byClock = latenessByClock(order);
  const length = byClock === null ? spanText(Math.abs(lateness)) : durationText(Math.abs(byClock), true);
  return `${length} ${lateness > 0 ? "late" : "early"}`;
}
