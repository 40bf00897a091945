// @ts-check
// Fills the page from its data, and the parts that studies and simulations share.

const FEWEST_IN_VIEW = 3;
const MOST_IN_VIEW = 10;

/**
 * @param {"warning" | "note"} kind
 * @param {string[]} messages
 * @param {number} count Of which `messages` may be only the first.
 * @param {number} graveCount How many of the first must not be folded away.
 */
function showMessages(kind, messages, count, graveCount = 0) {
  const inView = Math.min(Math.max(graveCount, FEWEST_IN_VIEW), MOST_IN_VIEW);
  const items = messages.map(message => element("li", "", message));
  if (count > messages.length) {
    items.push(element("li", "", `run.json has the other ${whole(count - messages.length)}.`));
  }
  const list = byId(`${kind}s`);
  list.append(element("h3", "", count === 0 ? `No ${kind}s` : counted(count, kind)), element("ul", "", ...items.slice(0, inView)));
  if (items.length > inView) {
    list.append(element("details", "", element("summary", "", "Show the others"), element("ul", "", ...items.slice(inView))));
  }
}

/** @param {Run} run */
function showMethodsSection(run) {
  byId("paragraph").textContent = run.paragraph;
  byId("version").textContent = run.version;
  byId("flags").append(...run.flags.flatMap(flag => [element("code", "", flag), " "]));
  const copy = button("Copy", async () => {
    getSelection()?.selectAllChildren(byId("citable"));
    try {
      await navigator.clipboard.writeText(byId("citable").innerText);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Selected: copy it with your keyboard";
    }
  });
  byId("write-up").querySelector("header")?.append(copy);
}

addEventListener("DOMContentLoaded", () => {
  /** @type {Run} */
  const run = JSON.parse(byId("data").textContent ?? "");
  for (const method of rowsOf(run.methods)) {
    METHODS[method.name] = method;
  }
  for (const caution of document.querySelectorAll(".phase-caution")) {
    caution.textContent = run.phaseCaution;
  }
  showMessages("warning", run.warnings, run.warningCount, run.graveWarningCount);
  showMessages("note", run.notes, run.noteCount);
  byId("warnings").classList.toggle("raised", run.warningCount > 0);
  byId("notes").hidden = run.noteCount === 0;
  showMethodsSection(run);
  if (run.study) {
    showStudy(run.study, run);
  } else if (run.simulation) {
    showSimulation(run.simulation, run.synthetic);
  } else if (run.humans) {
    showHumanSimulation(run.humans, run.synthetic);
  }
  refreshWithin(document.body);

  // A phone's height changes with every scroll, and only the width matters.
  let width = document.body.clientWidth;
  new ResizeObserver(() => requestAnimationFrame(() => {
    if (width !== document.body.clientWidth) {
      width = document.body.clientWidth;
      refreshWithin(document.body);
    }
  })).observe(document.body);
});
