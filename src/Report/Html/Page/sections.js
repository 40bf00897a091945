// @ts-check
// Fills the report's sections with lists, facts, tables and notes.

/**
 * @param {HTMLSelectElement} select
 * @param {string[]} options
 * @param {number} chosen
 */
function offer(select, options, chosen) {
  select.replaceChildren(...options.map((option, i) => new Option(option, String(i))));
  select.selectedIndex = chosen;
}

/**
 * Adds a labelled list to the controls of a figure or section, which a choice refreshes. A choice in the toolbar refreshes the whole page.
 * @param {string} ownerId
 * @param {string} label
 * @param {string[]} options
 */
function addChoice(ownerId, label, options, chosen = 0) {
  const select = element("select", "");
  select.name = label;
  offer(select, options, chosen);
  select.addEventListener("change", () => refreshWithin(ownerId === "toolbar" ? document.body : byId(ownerId)));
  byId(ownerId).querySelector(".controls")?.append(element("label", "", element("span", "", label), select));
  return select;
}

/**
 * Labelled values, side by side.
 * @param {string} id
 * @param {[string, string][]} facts
 */
function showFacts(id, facts) {
  byId(id).replaceChildren(...facts.map(([label, value]) => element("div", "", element("dt", "", label), element("dd", "", value))));
}

/**
 * @param {string} id
 * @param {string[]} header
 * @param {(Node | string)[][]} rows
 */
function showTable(id, header, rows) {
  byId(id).replaceChildren(tableOf([header], rows));
}

/**
 * Adds a remark under a figure or at the end of another element.
 * @param {string} id
 * @param {string} text
 */
function addNote(id, text) {
  byId(id).append(element("p", "note", text));
}

/**
 * The page's own text, with `code` marked.
 * @param {string} text
 */
function withCode(text) {
  return text.split("`").map((part, i) => (i % 2 ? element("code", "", part) : part));
}

/**
 * Removes a section or figure, and says at the end of the page what would add it.
 * @param {string} id
 * @param {string} remedy
 */
function leaveOut(id, remedy) {
  const title = byId(id).querySelector("h2, h3")?.textContent;
  byId("left-out").hidden = false;
  byId("left-out").querySelector("ul")?.append(
    element("li", "", element("b", "", `${title}. `), ...withCode(remedy)));
  byId(id).remove();
  document.querySelector(`nav a[href="#${id}"]`)?.remove();
}
