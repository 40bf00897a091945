// Builds the page's elements. Text only ever becomes text nodes.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`The page has no #${id}.`);
  }
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * A handler whose failure is shown, until the user does something else.
 * @template {unknown[]} Arguments
 * @param {(...given: Arguments) => unknown} act
 * @returns {(...given: Arguments) => Promise<void>}
 */
export function reporting(act) {
  return async (...given) => {
    byId("alert").textContent = "";
    try {
      await act(...given);
    } catch (error) {
      byId("alert").textContent = messageOf(error);
    }
  };
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {string} label
 * @param {() => unknown} act
 */
export function button(label, act) {
  return element("button", { type: "button", onclick: reporting(act) }, label);
}

/**
 * @param {(Node | string)[][]} head
 * @param {(Node | string)[][]} rows
 */
export function table(head, rows) {
  return element("table", {},
    element("thead", {}, ...head.map(cells => element("tr", {}, ...cells.map(cell => element("th", {}, cell))))),
    element("tbody", {}, ...rows.map(cells => element("tr", {}, ...cells.map(cell => element("td", {}, cell))))));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/**
 * @param {string} id
 * @param {Commands | null} commands
 */
export function showCommands(id, commands) {
  const blocks = commands ? [["In a terminal", commands.shell], ["In R", commands.r]] : [];
  byId(id).replaceChildren(...blocks.map(([title, text]) => {
    const copy = button("Copy", async () => {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    });
    return element("div", {}, element("header", {}, title, copy), element("pre", {}, text));
  }));
}
