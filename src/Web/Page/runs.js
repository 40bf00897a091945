// The run that is being watched, and the list of the folder's runs.
import { replaceAll } from "./choices.js";
import { withAlert, showCommands } from "./display.js";
import { listRuns, readRun, sendToRun } from "./server.js";

const POLL_MILLISECONDS = 400;
const STATES = { running: "running", stopping: "stopping", elsewhere: "running in another window", stopped: "stopped", finished: "finished" };

/** @type {Run | null} */
let watched = null;

/** @param {Run} run */
function isUnderWay({ state }) {
  return state !== "stopped" && state !== "finished";
}

/** @param {Run} run */
function timeLeft({ done, total, jobs_per_second }) {
  const seconds = (total - done) / jobs_per_second;
  if (!Number.isFinite(seconds)) {
    return "";
  }
  return seconds < 100 ? `, about ${Math.ceil(seconds)} s left` : `, about ${Math.round(seconds / 60)} min left`;
}

/** @param {Run} run */
function stateOf(run) {
  const jobs = `${whole(run.done)} of ${counted(run.total, "job")} done`;
  switch (run.state) {
    case "finished":
      return run.failed > 0 ? `Finished, but ${counted(run.failed, "job")} failed. run.log says why, and Resume tries again.` : "Finished.";
    case "stopped":
      return run.choices ? `Stopped, with ${jobs}. Nothing is lost.` : `Stopped, with ${jobs}. The command that began it carries it on.`;
    case "stopping":
      return "Stopping, and saving what is done...";
    default:
      if (run.done === run.total) {
        return run.total === 0 ? "Reading the files..." : "Writing the tables and the report...";
      }
      return `${jobs}${timeLeft(run)}. The run carries on if you close this tab.`;
  }
}

/** @param {Run} run */
function showMeans({ means, state }) {
  const rows = means.filter(({ count }) => count > 0).map(({ stimulus, method, nu, count, mean_r }) =>
    [stimulus, method, nu === null ? "" : `${nu} s`, `${count}`, mean_r?.toFixed(3) ?? ""]);
  const head = ["Stimulus", "Method", "Lag limit", "Ratings", state === "finished" ? "Mean accuracy (r)" : "Mean accuracy (r) so far"];
  byId("means").replaceChildren(rows.length > 0 ? tableOf([head], rows) : "");
}

/** @param {Run} run */
function showFiles({ path, files, links }) {
  byId("saved").hidden = files.length === 0;
  byId("run-path").textContent = path;
  byId("tables").replaceChildren(...files.filter(file => file !== "report.html").map(file =>
    element("li", "", element("a", { href: links[file] }, file))));
  byId("report").hidden = !files.includes("report.html");
  byId("report").setAttribute("href", links["report.html"] ?? "");
}

/** @param {Run} run */
function show(run) {
  const hasChanged = watched?.name !== run.name || watched.state !== run.state;
  if (hasChanged || watched?.warnings.length !== run.warnings.length) {
    byId("run-warnings").replaceChildren(...run.warnings.map(text => element("div", "card raised", element("b", "", "Warning: "), text)));
  }
  watched = run;
  byId("run").hidden = false;
  byId("run").dataset.state = run.state;
  byId("run-title").textContent = run.state === "finished" ? `The results in ${run.name}` : `The run in ${run.name}`;
  byId("run-state").textContent = stateOf(run);
  byId("run-problem").textContent = run.problem;
  Object.assign(byId("progress"), { hidden: run.state === "finished", max: Math.max(1, run.total), value: run.done });
  byId("stop").hidden = run.state !== "running";
  byId("resume").hidden = !run.choices || isUnderWay(run) || (run.state === "finished" && run.failed === 0);
  byId("reuse").hidden = byId("run-commands-box").hidden = !run.choices;
  showMeans(run);
  if (hasChanged) {
    showFiles(run);
    showCommands("run-commands", run.commands);
    byId("earlier").hidden = false;
    showList().catch(() => byId("runs").replaceChildren("The list could not be read."));
  }
}

/** @param {Run} run */
async function poll(run) {
  show(run);
  while (isUnderWay(run)) {
    await new Promise(resolve => setTimeout(resolve, POLL_MILLISECONDS));
    const next = await readRun(run.name);

    // The user has turned to another run meanwhile, or stopped this one.
    if (watched !== run) {
      return;
    }
    run = next;
    show(run);
  }
}

/** @param {Run} run */
export function watch(run) {
  withAlert(poll)(run);
  byId("run-title").focus();
  byId("run").scrollIntoView();
}

async function showList() {
  const runs = await listRuns();
  byId("earlier").hidden = runs.length === 0;
  byId("runs").replaceChildren(tableOf([["Run", "State", "Last changed", "Perceivers' ratings"]], runs.map(run => [
    button(run.name, withAlert(async () => watch(await readRun(run.name)))),
    run.problem ? "has a problem" : STATES[run.state],
    new Date(run.changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    run.choices?.find(({ flag }) => flag === "--perceivers")?.value ?? "",
  ])));
  return runs;
}

export async function addRuns() {
  byId("stop").onclick = withAlert(async () => watched && watch(await sendToRun(watched.name, "stop")));
  byId("resume").onclick = withAlert(async () => watched && watch(await sendToRun(watched.name, "resume")));
  byId("reuse").onclick = () => {
    replaceAll(watched?.choices ?? []);
    byId("flag--targets").focus();
    byId("files").scrollIntoView();
  };

  const underWay = (await showList()).find(isUnderWay);
  if (underWay) {
    watch(underWay);
  }
}
