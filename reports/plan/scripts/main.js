// Puts the page together.

const finish = orders.completion.reduce((one, other) => Math.max(one, other));
if (hasDates) {
  const [from, to] = [timeParts(plan.span[0], false, true), timeParts(finish, true, true)];
  byId("period").textContent = `${[...new Set([from[0], to[0]])].join(" – ")} · `;
}
byId("finish")?.append(endText(finish));

setUpChart();
setUpGestures();
setUpKeyboard();
setUpSearch();
if (lateOrders.length) fillLateOrders();
if (changes) fillChanges();
setUpLoads();
if (plan.stocks.length) fillStocks();
fillOrders();
setUpDispatch();
setUpPrinting();
document.body.classList.add("ready");
