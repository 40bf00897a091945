// Guesses from their names which dropped files are which. The user sees each guess in a list, and can change it.
import { setup } from "./choices.js";

const MOST_LOOSE = 3;
const RECORDING = /_(stim|physio)\.tsv\.gz$/;
const SIDECAR = /^([^/]*_)?(stim|physio)\.json$/;
const ABOUT_DATA_SET = /^(dataset_description\.json|participants\.json|[^/]*_(events|scans|sessions)\.(tsv|json))$/;
const LITTER = /(^|\/)(\.|~\$|__MACOSX\/|(readme|licen[cs]e)[^/]*$)/i;

/** @type {[flag: string, pattern: RegExp][]} */
const NAMES = [
  ["--covariates", /covariate|trait|demograph|questionnaire/i],
  ["--stimuli", /^(stimuli|groups)\.\w+$/i],
  ["--targets", /(^|[^a-z])(targets?|self)([^a-z0-9]|$)/i],
  ["--perceivers", /^sub-|(^|[^a-z])(perceivers?|raters?|participants?)[^a-z0-9]*(ratings|data)?(\.\w+)?$/i],
];

/** @param {Dropped} dropped */
function isTable({ path }) {
  const unpacked = path.toLowerCase().replace(/\.gz$/, "");
  return setup.extensions.some(extension => unpacked.endsWith(extension));
}

/** @param {Item} item */
function isFolder({ files }) {
  return files[0].path.includes("/");
}

/** @param {Item} item */
export function holdsRecordings({ files }) {
  return files.some(({ path }) => RECORDING.test(path));
}

/** @param {Item} item */
function isBidsSubject(item) {
  return item.name.startsWith("sub-") && holdsRecordings(item);
}

/** @param {Dropped[]} files */
function itemsOf(files) {
  /** @type {Map<string, Item>} */
  const items = new Map();
  for (const dropped of files) {
    const name = dropped.path.split("/")[0];
    const item = items.get(name) ?? { name, files: [] };
    item.files.push(dropped);
    items.set(name, item);
  }
  return [...items.values()];
}

/** @param {Item} item */
function flagByName({ name }) {
  return NAMES.find(([, pattern]) => pattern.test(name))?.[0];
}

/** @param {Item} item */
function bytesOf({ files }) {
  return files.reduce((sum, { file }) => sum + file.size, 0);
}

/**
 * A folder that holds a whole study stands for its contents. A BIDS data set without targets is all the perceivers'.
 * @param {Item[]} items
 */
function withoutOuterFolder(items) {
  const isOneFolder = items.length === 1 && isFolder(items[0]);
  const inside = isOneFolder ? itemsOf(items[0].files.map(({ path, file }) => ({ path: path.slice(path.indexOf("/") + 1), file }))) : [];
  const holdsRoles = new Set(inside.map(flagByName)).size > 1;
  const isDataSet = inside.some(isBidsSubject) && !inside.some(item => flagByName(item) === "--targets");
  return holdsRoles && !isDataSet ? inside : items;
}

/**
 * Loose parts of a BIDS data set. Its sidecars go wherever its recordings go, and its other files hold no ratings.
 * @param {Item[]} items
 */
function withoutBidsMetadata(items) {
  if (!items.some(item => RECORDING.test(item.name) || isBidsSubject(item))) {
    return { items, sidecars: [], about: [] };
  }

  const sidecars = items.filter(({ name }) => SIDECAR.test(name));
  const about = items.filter(({ name }) => ABOUT_DATA_SET.test(name) || name === "participants.tsv");
  return { items: items.filter(item => ![...sidecars, ...about].includes(item)), sidecars: sidecars.flatMap(item => item.files), about };
}

/**
 * @param {Item[]} items
 * @param {string[]} awaited The flags for ratings that this drop may fill with items whose names say nothing.
 */
function itemsByFlag(items, awaited) {
  const byFlag = new Map(NAMES.map(([flag]) => [flag, items.filter(item => flagByName(item) === flag)]));
  const unnamed = items.filter(item => !flagByName(item)).sort((a, b) => bytesOf(a) - bytesOf(b));
  const open = awaited.filter(flag => byFlag.get(flag)?.length === 0);
  if (open.length === 2 && unnamed.length === 2) {
    // There are fewer targets than perceivers.
    byFlag.set("--targets", [unnamed[0]]).set("--perceivers", [unnamed[1]]);
  } else if (open.length > 0) {
    // Beside a folder of ratings, a few loose tables are something else, such as a questionnaire.
    const folders = unnamed.filter(isFolder);
    const hasStrays = folders.length > 0 && unnamed.length - folders.length <= MOST_LOOSE;
    byFlag.set(open[open.length - 1], hasStrays ? folders : unnamed);
  } else if (unnamed.length > MOST_LOOSE) {
    byFlag.set("--others", unnamed);
  }
  return byFlag;
}

/**
 * Where each file goes within the drop's folder, and what each flag then names there.
 * @param {Dropped[]} dropped
 * @param {string[]} awaited
 */
export function sortByRole(dropped, awaited) {
  const kept = dropped.filter(({ path }) => !LITTER.test(path));
  const { items: candidates, sidecars, about } = withoutBidsMetadata(withoutOuterFolder(itemsOf(kept.filter(isTable))));
  let items = candidates;

  /** @type {Map<string, string>} */
  const nameByFlag = new Map();
  for (const [flag, its] of itemsByFlag(items, awaited)) {
    const ownSidecars = its.some(holdsRecordings) ? sidecars : [];
    if (its.length === 1 && ownSidecars.length === 0) {
      nameByFlag.set(flag, its[0].name);
    } else if (its.length > 0 && ["--targets", "--perceivers", "--others"].includes(flag)) {
      // A flag takes one path, so several files of one kind, or recordings and their sidecars, share a folder.
      const name = flag.slice(2);
      const files = [...its.flatMap(item => item.files), ...ownSidecars].map(({ path, file }) => ({ path: `${name}/${path}`, file }));
      items = [...items.filter(item => !its.includes(item)), { name, files }];
      nameByFlag.set(flag, name);
    }
  }

  // No flag takes that folder, until the user chooses it from a list.
  nameByFlag.delete("--others");
  return { items: [...items, ...about], nameByFlag, others: kept.filter(dropped => !isTable(dropped)).map(({ path }) => path) };
}
