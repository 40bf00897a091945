// What several parts of the page show alike: failures, and commands to copy.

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
 * @param {string} id
 * @param {Commands | null} commands
 */
export function showCommands(id, commands) {
  const blocks = commands ? [["In a terminal", commands.shell], ["In R", commands.r]] : [];
  byId(id).replaceChildren(...blocks.map(([title, text]) => {
    const copy = button("Copy", reporting(async () => {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    }));
    return element("div", "", element("header", "", title, copy), element("pre", "", text));
  }));
}
