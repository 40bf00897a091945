// @ts-check
// Fills the page from its data, and the parts that studies and simulations share.

const WARNINGS_IN_VIEW = 3;

/** @param {Run} run */
function showWarnings({ warnings, warningCount }) {
  const items = warnings.map(warning => element("li", "", warning));
  if (warningCount > warnings.length) {
    items.push(element("li", "", `run.json has the other ${whole(warningCount - warnings.length)}.`));
  }
  const list = byId("warnings");
  list.classList.toggle("raised", warningCount > 0);
  list.append(element("h3", "", warningCount === 0 ? "No warnings" : counted(warningCount, "warning")), element("ul", "", ...items.slice(0, WARNINGS_IN_VIEW)));
  if (items.length > WARNINGS_IN_VIEW) {
    list.append(element("details", "", element("summary", "", "Show the others"), element("ul", "", ...items.slice(WARNINGS_IN_VIEW))));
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
  showWarnings(run);
  showMethodsSection(run);
  if (run.study) {
    showStudy(run.study, run.synthetic);
  } else if (run.simulation) {
    showSimulation(run.simulation, run.synthetic);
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
