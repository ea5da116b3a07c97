// Building the page's elements. Strings only ever become text nodes, so no name can be markup.

const byId = (id) => document.getElementById(id);
const ROWS_AT_ONCE = 40;

/** `kind` is a tag with its classes, such as "td.number". Children that are false are left out. */
function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  if (classes.length) made.className = classes.join(" ");
  made.append(...children.filter(Boolean));
  return made;
}

function button(kind, onClick, ...children) {
  const made = element(kind, ...children);
  made.addEventListener("click", onClick);
  return made;
}

function swatch(order) {
  const made = element("i.swatch");
  made.style.background = colourOf(order);
  return made;
}

/** The lists that are always on the page. Each can be asked to show all of its items. */
const longLists = [];

/** Fills `parent` with the first items. Its `more` button, to be placed after it, adds others. */
function lazyList(parent, items, render, wanted = ROWS_AT_ONCE) {
  const more = button("button.more.screen", () => show((wanted *= 3)));

  function show(count) {
    while (parent.childElementCount > count) parent.lastElementChild.remove();
    const fresh = new DocumentFragment();
    for (const item of items.slice(parent.childElementCount, count)) fresh.append(render(item));
    parent.append(fresh);
    more.hidden = count >= items.length;
    more.textContent = `Show more (${numberText(items.length - count)} left)`;
  }

  show(wanted);
  return { more, showWhole: (whole) => show(whole ? items.length : wanted) };
}

/** Each column is a heading, the cell's content for an item, and any classes such as ".number". */
function lazyTable(columns, items, renderRow = (item) => tableRow(columns, item)) {
  const headings = columns.map(([heading, , classes = ""]) => element(`th${classes}`, heading));
  const [head, body] = [element("thead", element("tr", ...headings)), element("tbody")];
  const list = lazyList(body, items, renderRow);
  return { ...list, head, node: element("div.table", element("table", head, body), list.more) };
}

function tableRow(columns, item) {
  const cells = columns.map(([heading, content, classes = ""]) => {
    const cell = element(`td${classes}`, content(item));
    // On a phone the table has no head, and each cell names its column.
    if (typeof heading === "string") cell.dataset.heading = heading;
    return cell;
  });
  return element("tr", ...cells);
}

function addTable(section, columns, items, renderRow) {
  const table = lazyTable(columns, items, renderRow);
  longLists.push(table);
  section.append(table.node);
}
