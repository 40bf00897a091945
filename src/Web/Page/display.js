// How the parts of the page show things: without moving what the user points at, with their failures, and with commands to copy.

const IN_USE = ":is(button:active, a:active, summary:active, select:open)";
const POINTED_AT = ":is(#reading, #choices, #run) :hover, button:hover";

/** Waits until no button is held down and no list is open. A control that was replaced meanwhile would lose its click. */
export async function controlsReleased() {
  while (document.querySelector(IN_USE)) {
    await new Promise(requestAnimationFrame);
  }
}

/**
 * Lets parts of the page change their height, and scrolls so that what is under the pointer stays there.
 * @template Result
 * @param {() => Result} redraw
 */
export function holdingStill(redraw) {
  const innermostFirst = [...document.querySelectorAll(POINTED_AT)].reverse();
  const places = innermostFirst.map(part => ({ part, top: part.getBoundingClientRect().top }));
  byId("findings").style.paddingBottom = document.body.style.minHeight = "";
  const result = redraw();

  // A part that was drawn again is known by its id. Of one that is gone, its surroundings stay.
  for (const { part, top } of places) {
    const now = (document.getElementById(part.id) ?? part).getBoundingClientRect();
    if (now.height > 0) {
      scrollWithRoom(scrollY + now.top - top);
      break;
    }
  }
  return result;
}

/** @param {number} top May lie beyond either end of a page that has shrunk. Blank space then makes up for what it lost. */
function scrollWithRoom(top) {
  byId("findings").style.paddingBottom = `${Math.max(0, -top)}px`;
  document.body.style.minHeight = `${top + innerHeight}px`;
  scrollTo({ top });
}

/** @param {string} message Takes the place of the whole page. */
export function endWith(message) {
  byId("quit").hidden = true;
  document.querySelector("main")?.replaceChildren(element("p", "", message));
}

/**
 * A handler whose failure is shown, until the user does something else.
 * @template {unknown[]} Arguments
 * @param {(...given: Arguments) => unknown} act
 * @returns {(...given: Arguments) => Promise<void>}
 */
export function withAlert(act) {
  return async (...given) => {
    byId("alert").textContent = "";
    try {
      await act(...given);
    } catch (error) {
      byId("alert").textContent = messageOf(error);
    }
  };
}

/**
 * @param {string[]} names
 * @param {number} most
 */
export function firstOf(names, most) {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${counted(names.length - most, "other")}` : "");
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
    const copy = button("Copy", withAlert(async () => {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    }));
    return element("div", "", element("header", "", title, copy), element("pre", "", text));
  }));
}
