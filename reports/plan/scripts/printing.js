// Paper gets every list whole. What that takes is built just before printing, and removed after.

const PAPER = { width: 900, height: 760, density: 3 };

function printChart() {
  const height = Math.min(PAPER.height, AXIS_HEIGHT + view.layout.height);
  const scrolled = Math.min(scroller.scrollTop, AXIS_HEIGHT + view.layout.height - height);
  const frame = new Frame({ ...view, hovered: null }, PAPER.width, height, scrolled);
  paint(penFor(byId("printed-chart"), PAPER.width, height, PAPER.density), frame);
}

function setUpPrinting() {
  const working = dispatchLists.filter(({ count }) => count);
  let onlyLists = null; // the dispatch lists, when nothing else is to be printed
  let lateOnPaper = null;

  function restore() {
    byId("printed-lists").replaceChildren();
    lateOnPaper?.remove();
    longLists.forEach((list) => list.showWhole(false));
    document.body.classList.remove("only-lists");
  }

  addEventListener("beforeprint", () => {
    restore();
    for (const list of onlyLists ?? working) {
      const table = dispatchTable(list);
      table.showWhole(true);
      byId("printed-lists").append(table.node);
    }
    if (onlyLists) return document.body.classList.add("only-lists");
    printChart();
    longLists.forEach((list) => list.showWhole(true));
    lateOnPaper = printedLateOrders();
    byId("late-list")?.append(lateOnPaper);
  });
  addEventListener("afterprint", () => {
    restore();
    onlyLists = null;
  });

  const printOn = (id, chosenLists) =>
    byId(id).addEventListener("click", () => {
      onlyLists = chosenLists();
      print();
    });
  printOn("print-report", () => null);
  printOn("print-lists", () => working);
  printOn("print-list", () => [chosenList()]);
}
