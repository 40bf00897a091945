// Checks the study whenever a choice changes, and lets it run once nothing is wrong.
import { choices, onChange, setup, valueOf } from "./choices.js";
import { controlsReleased, holdingStill, messageOf, withAlert, showCommands } from "./display.js";
import { showFindings } from "./findings.js";
import { showPreview } from "./preview.js";
import { watch } from "./runs.js";
import { check, startRun, writeTidy } from "./server.js";

let pending = new AbortController();
let isReady = Promise.resolve(false);
let isStarting = false;

/**
 * @param {string} status
 * @param {"checking" | "waiting" | "problem" | "ready"} state
 */
function showStatus(status, state, hasFindings = state === "problem") {
  byId("status").textContent = status;
  byId("bar").dataset.state = state;
  byId("reading").ariaBusy = String(state === "checking");
  byId("commands").inert = state === "checking";
  if (state !== "checking") {
    byId("show-findings").hidden = !hasFindings;
  }

  // The button is never truly disabled. A click on it leaves the field in hand, whose new value may be the one that mends the study.
  byId("start").ariaDisabled = String(state === "problem" || state === "waiting");
  return state === "ready";
}

/** @param {Check} found */
function summary({ perceivers, stimuli, pairs, analysed_pairs, warnings }) {
  const analysed = analysed_pairs === pairs ? counted(pairs, "rating") : `${whole(analysed_pairs)} of ${counted(pairs, "rating")}`;
  const doubts = warnings.length > 0 ? ` Read the ${counted(warnings.length, "warning")} first.` : "";
  return `Ready: ${counted(perceivers, "perceiver")}, ${counted(stimuli.length, "stimulus", "stimuli")}, ${analysed} to analyse.${doubts}`;
}

/** @param {Preview} preview */
function show({ check: found, files, curves, commands }) {
  const hasPerceivers = Boolean(valueOf("--perceivers"));
  showFindings(found);
  showPreview(files, curves);
  showCommands("commands", hasPerceivers ? commands : null);
  if (found.problems.length > 0) {
    // A problem with no place in a file comes from a choice, and the user may be far down the page.
    const [{ place, cause }] = found.problems;
    return showStatus(place ? "There is a problem to mend before the study can run." : cause, "problem");
  }

  const hasDoubts = found.warnings.length > 0 || found.analysed_pairs < found.pairs;
  return hasPerceivers ? showStatus(summary(found), "ready", hasDoubts) : showStatus("Now add the perceivers' ratings.", "waiting");
}

/** @param {string} cause Why the choices could not even be checked. */
function showRefusal(cause) {
  showFindings({ problems: [{ place: "", more_places: 0, cause, remedies: [] }], warnings: [], notes: [], exclusions: [], unused: [] });
  showCommands("commands", null);
  return showStatus(cause, "problem");
}

/** @param {AbortSignal} superseded */
async function checkNow(superseded) {
  const hasTargets = Boolean(valueOf("--targets"));
  byId("bar").hidden = !hasTargets && !valueOf("--perceivers");
  if (!hasTargets) {
    byId("reading").hidden = byId("choices").hidden = true;
    return showStatus("Now add the targets' own ratings, or choose \"None\" in their list.", "waiting");
  }

  showStatus("Reading...", "checking");
  const outcome = await check(choices(), superseded).catch(messageOf);
  await controlsReleased();
  if (superseded.aborted) {
    return false;
  }

  return holdingStill(() => {
    byId("reading").hidden = byId("choices").hidden = false;
    return typeof outcome === "string" ? showRefusal(outcome) : show(outcome);
  });
}

function revealFindings() {
  byId("reading").querySelector("h2")?.focus();
  byId("reading").scrollIntoView();
}

/** @param {MouseEvent} click */
async function start(click) {
  const isDoubleClick = click.detail > 1;
  if (isStarting || isDoubleClick) {
    return;
  }

  isStarting = true;
  try {
    if (await isReady) {
      watch(await startRun(choices()));
      recheck();
    } else {
      revealFindings();
    }
  } finally {
    isStarting = false;
  }
}

async function saveTidy() {
  byId("tidy-files").textContent = "Saving...";
  const found = await writeTidy(choices()).finally(() => byId("tidy-files").replaceChildren());
  const paths = Object.values(found.tidy ?? {}).filter(path => path !== null);
  byId("tidy-files").textContent = paths.length > 0 ? `Saved ${paths.join(" and ")} in ${setup.folder}` : "Nothing was saved.";
  holdingStill(() => showFindings(found));
}

function recheck() {
  byId("tidy-files").replaceChildren();
  pending.abort();
  pending = new AbortController();
  isReady = checkNow(pending.signal);
}

export function addChecking() {
  onChange(recheck);
  byId("start").onclick = withAlert(start);
  byId("tidy").onclick = withAlert(saveTidy);
  byId("show-findings").onclick = revealFindings;
}
