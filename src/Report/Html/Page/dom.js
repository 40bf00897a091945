// @ts-check
// Builds elements and the counts in them, for the report and for the page of `empalign open`. Text only ever becomes text nodes.

/** @param {string} id */
function byId(id) {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`The page has no #${id}.`);
  }
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties A class name, or any of the element's properties.
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, typeof properties === "string" ? { className: properties } : properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} act
 */
function button(label, act) {
  const made = element("button", "", label);
  made.addEventListener("click", act);
  return made;
}

/**
 * @param {(Node | string)[][]} head
 * @param {(Node | string)[][]} rows
 */
function tableOf(head, rows) {
  return element("table", "",
    element("thead", "", ...head.map(cells => element("tr", "", ...cells.map(cell => element("th", "", cell))))),
    element("tbody", "", ...rows.map(cells => element("tr", "", ...cells.map(cell => element("td", "", cell))))));
}

/** @param {number} count */
function whole(count) {
  return count.toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} one
 */
function counted(count, one, many = `${one}s`) {
  return `${whole(count)} ${count === 1 ? one : many}`;
}
