// A control for each of the command's flags. A few have words of their own; the others are folded away under their help.
import { SOURCE_FLAGS, TRAITS, change, choices, onChange, setup, valueOf } from "./choices.js";
import { controlsReleased, holdingStill, withAlert } from "./display.js";

/** @typedef {{label: string, hint: string, placeholder?: string, options?: [value: string, text: string][]}} Wording */

/** @type {Record<string, Wording>} */
const SOURCES = {
  "--targets": {
    label: "Targets' own ratings", hint: "What each person in a video felt.",
    options: [["", "Choose..."], ["consensus", "None: use the other perceivers' mean"], ["partner", "Each one's partner, in the perceivers' files"]],
  },
  "--perceivers": { label: "Perceivers' ratings", hint: "What your participants thought they felt.", options: [["", "Choose..."]] },
  "--covariates": { label: "Perceivers' traits (optional)", hint: "A row a person: age, group, scores.", options: [["", "None"]] },
  "--stimuli": { label: "Groups of stimuli (optional)", hint: "The columns stimulus and group.", options: [["", "None"]] },
};

/** @type {Record<string, Wording>} */
const MAIN = {
  "--nu": { label: "Lag limit, in seconds", hint: "How far out of step a perceiver may be. Several limits show how much it matters.", placeholder: "6,8,10" },
  "--timing": { label: "Estimate timing", hint: "Also tell how late each perceiver is, with an interval." },
  "--model": { label: "Your model (optional)", hint: "What predicts accuracy, from your traits' columns, such as diagnosis + age." },
  "--surrogates": {
    label: "Chance level", hint: "Alignment raises r even between unrelated curves. This shows by how much, and takes longer.",
    options: [["", "Leave it out"], ["19", "Rough: 19 surrogates"], ["99", "For a paper: 99 surrogates"], ["all", "Exact: every surrogate"]],
  },
};

const sources = new Set(setup.sources);

/** @type {Set<string>} */
const tables = new Set();

/**
 * @param {string[]} paths
 * @param {string[]} tablePaths Any of these could hold the traits, even one inside a folder of ratings.
 */
export function offerSources(paths, tablePaths = []) {
  paths.forEach(path => sources.add(path));
  tablePaths.forEach(path => tables.add(path));
}

/**
 * @param {Flag} flag
 * @returns {Wording}
 */
function wordingOf({ name, takes, description }) {
  const words = takes?.includes("|") ? takes.split("|") : undefined;
  const label = words || !takes ? name : `${name} ${takes}`;
  return SOURCES[name] ?? MAIN[name] ?? { label, hint: description, options: words && [["", "Default"], ...words.map(asOption)] };
}

/**
 * @param {string} value
 * @returns {[string, string]}
 */
function asOption(value) {
  return [value, value];
}

/**
 * A list is narrow, so a path's own name comes before its folder.
 * @param {string} path
 * @returns {[string, string]}
 */
function asSource(path) {
  return [path, path.replace(/^(.*)\/([^/]+)$/, "$2 (in $1)")];
}

/**
 * @param {string} name
 * @param {[string, string][]} fixed
 */
function dropDown(name, fixed) {
  const select = element("select", { onchange: () => change([name, select.value || undefined]) });
  onChange(() => {
    const value = valueOf(name) ?? "";
    const paths = TRAITS.includes(name) ? new Set([...sources, ...tables]) : sources;
    const options = [...fixed, ...(SOURCE_FLAGS.includes(name) ? [...paths].map(asSource) : [])];
    const others = options.some(([offered]) => offered === value) ? [] : [SOURCE_FLAGS.includes(name) ? asSource(value) : asOption(value)];
    select.replaceChildren(...[...options, ...others].map(([offered, text]) => new Option(text, offered)));
    select.value = value;
  });
  return select;
}

/** @param {string} name */
function checkbox(name) {
  const box = element("input", { type: "checkbox", onchange: () => change([name, box.checked ? null : undefined]) });
  onChange(() => (box.checked = valueOf(name) === null));
  return box;
}

/** @param {string} name */
function textBox(name, placeholder = "") {
  const box = element("input", { type: "text", placeholder, spellcheck: false, onchange: () => change([name, box.value.trim() || undefined]) });
  onChange(() => (box.value = valueOf(name) ?? ""));
  return box;
}

/** @param {Flag} flag */
function field(flag) {
  const { label, hint, placeholder, options } = wordingOf(flag);
  const plain = flag.takes === null ? checkbox : textBox;
  const control = options ? dropDown(flag.name, options) : plain(flag.name, placeholder);
  control.id = `flag${flag.name}`;
  control.setAttribute("aria-describedby", `hint${flag.name}`);
  return element("div", "field",
    element("label", { htmlFor: control.id }, label), control, element("p", { className: "note", id: `hint${flag.name}` }, hint));
}

/** @param {string} name */
function isFolded(name) {
  return !(name in SOURCES || name in MAIN);
}

// What a remedy or a folded field has set stays in sight, and can be taken back.
function showFoldedChoices() {
  const folded = choices().filter(({ flag }) => isFolded(flag));
  byId("in-use").replaceChildren(...(folded.length > 0 ? ["In use: "] : []), ...folded.flatMap(({ flag, value }) => {
    const remove = button("Remove", withAlert(() => change([flag, undefined])));
    remove.ariaLabel = `Remove ${flag}`;
    return [element("code", "", `${flag} ${value ?? ""}`), remove];
  }));
}

export function addFields() {
  const named = (/** @type {Record<string, Wording>} */ wordings) => Object.keys(wordings).flatMap(name => setup.flags.filter(flag => flag.name === name));
  byId("sources").append(...named(SOURCES).map(field));
  byId("main-fields").append(...named(MAIN).map(field));
  byId("more-fields").append(...setup.flags.filter(flag => isFolded(flag.name)).map(field));
  onChange(() => controlsReleased().then(() => holdingStill(showFoldedChoices)));
  onChange(() => (byId("sources").hidden = sources.size === 0 && SOURCE_FLAGS.every(flag => !valueOf(flag))));
}
