// A check's problems, warnings and exclusions, each with the buttons that mend it.
import { applyRemedy } from "./choices.js";
import { firstOf, withAlert } from "./display.js";

const MOST_OPEN = 3;
const MOST_EXCLUSIONS = 50;
const MOST_UNUSED_NAMED = 3;

/** A template with one part in capitals to fill in, such as HZ or time=NAME. */
const ONE_BLANK = /^([\w.]+=)?([A-Z]+)$/;

/**
 * Asks for the part of a flag's value that only the user knows.
 * @param {FlagChange} flag
 */
function askForValue({ name, value }) {
  const [, known = "", blank] = ONE_BLANK.exec(value ?? "") ?? [];
  const asksForColumn = name === "--columns" && blank === "NAME";
  const box = element("input", { type: "text", required: true, ariaLabel: name, value: blank ? "" : value ?? "" });
  box.placeholder = asksForColumn ? "the column's header" : blank ?? "";
  return { box, answer: () => known + box.value.trim() };
}

/** @param {Remedy} remedy */
function remedyForm({ description, outcome, flags }) {
  const questions = flags.map(flag => (flag.template ? askForValue(flag) : null));
  const steps = flags.map(({ name, value }) => (value === null ? `without ${name}` : `${name} ${value}`));
  const form = element("form", "remedy",
    description ? `${description}:` : "",
    ...questions.flatMap(asked => asked?.box ?? []),
    element("button", "", "Read it this way"),
    element("code", "", steps.join(", ")),
    outcome ? `gives ${outcome}` : "");
  form.onsubmit = withAlert(event => {
    event.preventDefault();
    applyRemedy(flags.map((flag, i) => ({ ...flag, value: questions[i]?.answer() ?? flag.value })));
    byId("reading").querySelector("h2")?.focus({ preventScroll: true });
  });
  return form;
}

/**
 * @param {Finding} finding
 * @param {"Problem" | "Warning"} kind
 */
function card({ place, more_places, cause, remedies }, kind) {
  const others = more_places > 0 ? ` (and ${counted(more_places, "more place")})` : "";
  return element("div", kind === "Problem" ? "card problem" : "card raised",
    element("b", "", `${kind}: `), place ? `${place}${others}: ${cause}` : cause, ...remedies.map(remedyForm));
}

/**
 * @param {string} summary
 * @param {HTMLElement[]} parts
 */
function folded(summary, parts) {
  return parts.length > 0 ? [element("details", "", element("summary", "", summary), ...parts)] : [];
}

/**
 * @param {Finding[]} findings
 * @param {"Problem" | "Warning"} kind
 */
function cards(findings, kind) {
  // One set of flags serves all the files, so findings with the same remedies are mended together.
  const remediesOf = (/** @type {Finding} */ finding) => JSON.stringify(finding.remedies.map(remedy => remedy.flags));
  const isRepeat = (/** @type {Finding} */ finding) =>
    finding.remedies.length > 0 && findings.find(other => remediesOf(other) === remediesOf(finding)) !== finding;
  const open = findings.filter(finding => !isRepeat(finding)).slice(0, MOST_OPEN);
  const rest = findings.filter(finding => !open.includes(finding));
  const more = counted(rest.length, `more ${kind.toLowerCase()}`) + (rest.every(isRepeat) ? ", mended in the same way" : "");
  return [
    ...open.map(finding => card(finding, kind)),
    ...folded(more, rest.map(finding => card(finding, kind))),
  ];
}

/**
 * One line for all that were left out alike.
 * @param {Unused[]} unused
 */
function unusedLines(unused) {
  const groupOf = (/** @type {Unused} */ { role, kind, reason }) => `${role} ${kind} ${reason}`;
  return [...new Set(unused.map(groupOf))].map(group => {
    const alike = unused.filter(each => groupOf(each) === group);
    const [{ role, kind, reason }] = alike;
    return `Not used for the ${role}: ${counted(alike.length, kind)} (${reason}): ${firstOf(alike.map(({ place }) => place), MOST_UNUSED_NAMED)}.`;
  });
}

/** @param {Pick<Check, "problems" | "warnings" | "notes" | "exclusions" | "unused">} check */
export function showFindings({ problems, warnings, notes, exclusions, unused }) {
  const line = (/** @type {string} */ text) => element("p", "note", text);
  const excluded = exclusions.filter(({ stimulus }) => stimulus !== null);
  const named = excluded.slice(0, MOST_EXCLUSIONS).map(({ perceiver, stimulus, session, reason }) =>
    `${perceiver} on ${stimulus}${session === null ? "" : ` in session ${session}`}: ${reason}`);
  byId("findings").replaceChildren(
    ...cards(problems, "Problem"),
    ...cards(warnings, "Warning"),
    ...unusedLines(unused).map(line),
    ...folded(`${counted(excluded.length, "rating")} will be left out`, [
      ...named, ...(excluded.length > named.length ? ["The run's exclusions.csv will name them all."] : []),
    ].map(line)),
    ...folded(`${counted(notes.length, "note")} for your methods section`, notes.map(line)));
}
