// The page's whole state: the flags of `empalign run`. Every control changes these, and is drawn from them.
import { endWith, messageOf } from "./display.js";
import { readSetup } from "./server.js";

export const setup = await readSetup().catch(error => {
  endWith(messageOf(error));
  throw error;
});
export const RATINGS = ["--targets", "--perceivers"];
export const TRAITS = ["--covariates", "--stimuli"];
export const SOURCE_FLAGS = [...RATINGS, ...TRAITS];

const DEFAULTS = [{ flag: "--timing", value: null }];
const STORAGE_KEY = `choices in ${setup.folder}`;

/** @type {Map<string, string | null>} */
const values = new Map();

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** @returns {Choice[]} In the order of the command's help. */
export function choices() {
  return setup.flags.filter(({ name }) => values.has(name)).map(({ name }) => ({ flag: name, value: values.get(name) ?? null }));
}

/**
 * Null for a switch that is on, and undefined for a flag that is not given.
 * @param {string} flag
 */
export function valueOf(flag) {
  return values.get(flag);
}

/** @param {[flag: string, value: string | null | undefined][]} changes Values as `valueOf` gives them. */
export function change(...changes) {
  for (const [flag, value] of changes) {
    if (value === undefined) {
      values.delete(flag);
    } else {
      values.set(flag, value);
    }
  }
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(choices()));
  listeners.forEach(listener => listener());
}

/** @param {Choice[]} others */
export function replaceAll(others) {
  values.clear();
  others.forEach(({ flag, value }) => values.set(flag, value));
  change();
}

/**
 * Forgets how the earlier files were read, which could misread these.
 * @param {Choice[]} sources
 */
export function beginStudy(sources) {
  replaceAll([...DEFAULTS, ...sources]);
}

/** Takes up the choices that this tab had before it was reloaded. */
export function restore() {
  replaceAll(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "null") ?? DEFAULTS);
}

/** @param {FlagChange[]} flags */
export function applyRemedy(flags) {
  for (const { name, value } of flags) {
    const earlier = setup.flags.find(flag => flag.name === name)?.adds ? values.get(name) : undefined;
    if (value === null) {
      values.delete(name);
    } else {
      values.set(name, earlier ? `${earlier},${value}` : value);
    }
  }
  change();
}

/**
 * Rewrites --columns so that a column has this role, in place of whatever it said of either.
 * @param {FilePreview} file
 * @param {Column} column
 * @param {string} role Empty to leave the column to empalign.
 */
export function giveRole(file, column, role) {
  /** @param {string} entry */
  function isReplaced(entry) {
    const [, side, itsRole, reference] = /^(?:(\w+)\.)?(\w+)=(.*)$/.exec(entry) ?? [];
    const itsColumn = file.columns.find((other, i) => [other.label, other.reference, `${i + 1}`].includes(reference));
    const isForThisFile = side ? side === file.role : itsColumn !== undefined;
    return isForThisFile && (itsRole === role || itsColumn === column);
  }

  // A comma that no ROLE= follows is part of a header.
  const entries = (values.get("--columns")?.split(/,(?=[^,]*=)/) ?? []).filter(entry => !isReplaced(entry));
  if (role) {
    entries.push(`${file.role}.${role}=${column.reference}`);
  }
  change(["--columns", entries.join(",") || undefined]);
}
