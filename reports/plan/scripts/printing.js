// Paper gets every list whole. What that takes is built just before printing, and removed after.

function setUpPrinting() {
  const working = dispatchLists.filter(({ count }) => count);
  let onlyLists = null; // the dispatch lists, when nothing else is to be printed

  function restore() {
    byId("printed-lists").replaceChildren();
    byId("printed-chart").replaceChildren();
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
    byId("printed-chart").append(...chartSheets());
    longLists.forEach((list) => list.showWhole(true));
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
