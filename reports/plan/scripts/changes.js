// What a replanned schedule changes.

const resequenced = new Set(changes?.resequenced);

function shiftText(op) {
  const { machine, start } = movedFrom.get(op);
  const shift = operations.start[op] - start;
  const parts = [
    shift && `${durationText(Math.abs(shift))} ${shift > 0 ? "later" : "earlier"}`,
    resequenced.has(op) && (machine === machineName(op) ? "another turn" : "another machine"),
  ];
  return parts.filter(Boolean).join(", ") || "another person or mode";
}

function changedRow(op) {
  const before = movedFrom.get(op);
  return {
    order: orderLink(operations.order[op]),
    step: stepName(op),
    before: before && placeText(before.machine, before.start),
    after: placeText(machineName(op), operations.start[op]),
    change: before ? shiftText(op) : "new",
  };
}

function removedRow([order, step, machine, start]) {
  return { order, step, before: placeText(machine, start), change: "removed" };
}

function fillChanges() {
  const section = byId("changes");
  const counts = [
    `${counted(movedFrom.size, "operation")} moved` + (resequenced.size ? ` (${numberText(resequenced.size)} resequenced)` : ""),
    `${numberText(added.size)} new`,
    `${numberText(changes.removed.length)} removed`,
  ];
  const lateness = newlyLate.size ? counted(newlyLate.size, "order") : "No order";
  const summary = `Replanned from ${startText(changes.now)}: ${counts.join(", ")}.`;
  section.append(element("p.muted", `${summary} ${lateness} became late.`));
  if (newlyLate.size) {
    const columns = [
      ["Newly late", orderLink],
      ["Due", (order) => endText(orders.due[order])],
      ["Complete", (order) => endText(orders.completion[order])],
      ["Lateness", latenessText, ".late"],
    ];
    addTable(section, columns, changes.newlyLate);
  }
  const isShift = (op) => movedFrom.has(op) && !resequenced.has(op);
  const changed = [...movedFrom.keys(), ...added].sort((one, other) => isShift(one) - isShift(other) || byStart(one, other));
  if (changed.length + changes.removed.length === 0) return;
  const columns = [
    ["Order", (row) => row.order],
    ["Operation", (row) => row.step, ".name"],
    ["Was", (row) => row.before],
    ["Is now", (row) => row.after],
    ["Change", (row) => row.change],
  ];
  addTable(section, columns, [...changed, ...changes.removed], (item) =>
    tableRow(columns, Array.isArray(item) ? removedRow(item) : changedRow(item)),
  );
}
