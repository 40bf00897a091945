// Requests to the program that serves this page.

// Storage belongs to this host and port alone, and outlasts the tab. The token leaves the address, so that nobody copies or shows it by accident.
const givenToken = new URLSearchParams(location.search).get("token");
if (givenToken) {
  localStorage.setItem("token", givenToken);
  history.replaceState(null, "", "/");
}

/**
 * @param {string} path
 * @param {RequestInit} request
 */
async function send(path, request) {
  const headers = { ...request.headers, "Empalign-Token": localStorage.getItem("token") ?? "" };
  const response = await fetch(path, { ...request, headers }).catch(() => {
    throw new Error("empalign does not answer. If it was closed, start it again: your files and results are kept.");
  });
  const text = await response.text();
  if (!response.ok) {
    throw new Error(text || `empalign refused the request, with status ${response.status}.`);
  }
  return text ? JSON.parse(text) : null;
}

/**
 * @param {string} path
 * @param {Choice[]} [choices]
 * @param {AbortSignal} [signal]
 */
function post(path, choices, signal) {
  return send(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(choices), signal });
}

/** @param {string} name */
const runPath = name => `/runs/${encodeURIComponent(name)}`;

/** @type {() => Promise<Setup>} */
export const readSetup = () => send("/setup", {});

/** @type {() => Promise<{folder: string}>} */
export const createDrop = () => post("/drops");

/** @type {(folder: string, dropped: Dropped) => Promise<null>} */
export const upload = (folder, { path, file }) => send(`/drops/${folder}?name=${encodeURIComponent(path)}`, { method: "PUT", body: file });

/** @type {() => Promise<Choice[]>} */
export const writeDemo = () => post("/demo");

/** @type {(choices: Choice[], signal: AbortSignal) => Promise<Preview>} */
export const check = (choices, signal) => post("/check", choices, signal);

/** @type {(choices: Choice[]) => Promise<Check>} */
export const writeTidy = choices => post("/tidy", choices);

/** @type {(choices: Choice[]) => Promise<Run>} */
export const startRun = choices => post("/runs", choices);

/** @type {() => Promise<Run[]>} */
export const listRuns = () => send("/runs", {});

/** @type {(name: string) => Promise<Run>} */
export const readRun = name => send(runPath(name), {});

/** @type {(name: string, action: "stop" | "resume") => Promise<Run>} */
export const sendToRun = (name, action) => post(`${runPath(name)}/${action}`);

/** @type {() => Promise<null>} */
export const quit = () => post("/quit");
