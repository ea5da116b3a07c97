// Where the time axis has its ticks: round numbers or, with a calendar, days and clock times.

const CLOCK_STEPS = [
  ...[1, 5, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 4, 6].map((count) => count * HOUR),
];
const CLOCK_ROOM = 46; // pixels

const days = [];
for (const { start, end, moment } of stretches) {
  const midnight = Math.floor(moment / DAY) * DAY;
  if (days.at(-1)?.midnight === midnight) days.at(-1).end = end;
  else days.push({ start, end, midnight });
}

/** The stretches or days that reach into the period. */
function overlapping(periods, first, last) {
  const from = firstWhere(periods, ({ end }) => end > first);
  const to = firstWhere(periods, ({ start }) => start >= last);
  return periods.slice(from, to);
}

function numberTicks({ first, last, scale }) {
  const room = 40 + 8 * numberText(Math.round(last)).length;
  const power = Math.max(0.001, 10 ** Math.floor(Math.log10(room / scale)));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power * scale >= room * 0.999);
  const ticks = [];
  for (let count = Math.ceil(first / step); count * step <= last; count++) {
    ticks.push({ time: count * step, text: numberText(count * step + 0) });
  }
  return ticks;
}

/** Each stretch's start and its round times, as far as their labels have room. */
function clockTicks({ first, last, scale }) {
  const room = (step) => (step < MINUTE ? 1.4 : 1) * CLOCK_ROOM;
  const step = CLOCK_STEPS.find((length) => (length / unit) * scale >= room(length));
  const ticks = [];
  for (const { start, end, moment } of step ? overlapping(stretches, first, last) : []) {
    const hidden = Math.max(0, first - start) * unit;
    let clock = hidden ? Math.ceil((moment + hidden) / step) * step : moment;
    for (; ; clock = (Math.floor(clock / step) + 1) * step) {
      const time = start + (clock - moment) / unit;
      if (time >= Math.min(end, last)) break;
      const crowded = ticks.length && (time - ticks.at(-1).time) * scale < 0.8 * room(step);
      // The start of a shift says more than the round time before it.
      if (crowded && clock === moment) ticks.pop();
      if (!crowded || clock === moment) ticks.push({ time, text: clockText(clock) });
    }
  }
  return ticks;
}

const axisTicks = (frame) => (hasDates ? clockTicks(frame) : numberTicks(frame));
