// Finding operations by the names of their order, their step, their family, their machine
// and their people, and by the user's own columns.

/** Without case and accents, so that "frase" finds "Fräse". */
const folded = (text) => (text ?? "").normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

let searchable = null;

/** Whether each operation has a name that passes the test. Each name is tested only once. */
function named(test) {
  searchable ??= [orders.name, machines.name, words, people?.name ?? []].map((names) => names.map(folded));
  const [order, machine, word, person] = searchable.map((names) => names.map(test));
  const theirs = dutiesOf.filter((_, index) => person[index]);
  return (op) =>
    order[operations.order[op]] ||
    machine[operations.machine[op]] ||
    word[operations.name[op]] ||
    word[operations.family[op]] ||
    plan.stepDetails.some(([, column]) => word[column[op]]) ||
    plan.orderDetails.some(([, column]) => word[column[operations.order[op]]]) ||
    theirs.some((own) => own.has(op));
}

/** The operations that match every word, by start. Those with exactly that name come first. */
function matches(query) {
  const tests = query.split(/\s+/).map((part) => named((name) => name.includes(part)));
  const exact = named((name) => name === query);
  const found = rowsOf(operations).filter((op) => tests.every((test) => test(op)));
  return found.sort((one, other) => exact(other) - exact(one) || byStart(one, other));
}

function setUpSearch() {
  const [input, count] = [byId("search"), byId("found")];
  let [found, position] = [[], null];

  input.addEventListener("input", () => {
    const query = folded(input.value).trim();
    [found, position] = [query ? matches(query) : [], null];
    highlight("search", query ? found : null);
    count.value = query ? `${numberText(found.length)} found` : "";
    if (found.length) scrollToRow(found[0]);
  });
  input.addEventListener("keydown", ({ key, shiftKey }) => {
    if (key !== "Enter" || !found.length) return;
    const next = shiftKey ? (position ?? 0) - 1 : (position ?? -1) + 1;
    position = (next + found.length) % found.length;
    count.value = `${numberText(position + 1)} of ${numberText(found.length)}`;
    choose(found[position]);
  });
  input.addEventListener("blur", hideTooltip);
  scroller.addEventListener("highlight", ({ detail }) => {
    if (detail !== "search") [input.value, count.value, found] = ["", "", []];
  });
}
