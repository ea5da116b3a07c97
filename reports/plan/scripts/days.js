// Each machine's and each person's work and hours, day by day.

const planDays = overlapping(days, ...plan.span);

/** Each is a period in which the machine works or is changed over, and the share of it that this takes. */
function* machineWork(machine) {
  for (const op of onMachine[machine].filter(leadsLoad)) {
    const share = operations.share?.[op] ?? 1;
    for (const stretch of stretchesOf(op, beginOf(op), operations.end[op])) yield [...stretch, share];
  }
}

/** Likewise, with the number of its people that each period takes. */
function* personWork(person) {
  for (const [op, duty] of dutiesOf[person]) {
    for (const stretch of stretchesOf(op, beginOf(op), setupEndOf(op))) yield [...stretch, duties.sets[duty]];
    for (const stretch of stretchesOf(op, operations.start[op], operations.end[op])) yield [...stretch, duties.works[duty]];
  }
}

function machineHours(machine, first, last) {
  const off = timeOff(machines.clock[machine], first, last);
  return lengthOf(without([[first, last]], [...off, [0, machines.ready[machine]], ...machines.downtime[machine]]));
}

const personHours = (person, first, last) =>
  piecesOf(people.present[person], first, last).reduce((sum, [start, end, size]) => sum + (end - start) * size, 0);

/** A function of a row and a day's index, which gives the time that is used and the time there is. */
function dailyLoads(workOf, hoursOf) {
  const known = [];
  function usedByDay(row) {
    const used = planDays.map(() => 0);
    for (const [start, end, share] of workOf(row)) {
      for (let day = firstWhere(planDays, (at) => at.end > start); planDays[day]?.start < end; day++) {
        used[day] += share * (Math.min(end, planDays[day].end) - Math.max(start, planDays[day].start));
      }
    }
    return used;
  }
  return (row, day) => ({
    used: (known[row] ??= usedByDay(row))[day],
    hours: hoursOf(row, Math.max(0, planDays[day].start), planDays[day].end),
  });
}

const DAILY_LOADS = { machine: dailyLoads(machineWork, machineHours), person: dailyLoads(personWork, personHours) };
