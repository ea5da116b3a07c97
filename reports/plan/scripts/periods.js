// Lists of periods, each a start and an end.

const NEGLIGIBLE = 5e-4; // times are exact to a thousandth, so less is rounding

const lengthOf = (periods) => periods.reduce((sum, [start, end]) => sum + end - start, 0);

/** What is left of `periods`, which are in order and apart. Those `taken` may be any. */
function without(periods, taken) {
  const cuts = taken.filter(([start, end]) => start < end).sort(([one], [other]) => one - other);
  const left = [];
  let [next, reached] = [0, -Infinity];
  for (const [start, end] of periods) {
    reached = Math.max(reached, start);
    for (; next < cuts.length && cuts[next][0] < end; next++) {
      if (cuts[next][0] > reached) left.push([reached, cuts[next][0]]);
      reached = Math.max(reached, cuts[next][1]);
    }
    if (reached < end) left.push([reached, end]);
  }
  return left;
}
