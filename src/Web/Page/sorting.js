// Guesses from their names which dropped files are which. The user sees each guess in a list, and can change it.

/** @typedef {{name: string, files: Dropped[]}} Item A file or a folder at the top of a drop. */

const MOST_LOOSE = 3;
const TABLE = /\.(csv|tsv|txt|tab|dat|xlsx|xlsm|xls|json|jsonl|ndjson|gz)$/i;
const LITTER = /(^|\/)(\.|~\$|__MACOSX\/|(readme|licen[cs]e)[^/]*$)/i;

/** @type {[flag: string, pattern: RegExp][]} */
const NAMES = [
  ["--covariates", /covariate|trait|demograph|questionnaire/i],
  ["--stimuli", /^(stimuli|groups)\.\w+$/i],
  ["--targets", /(^|[^a-z])(targets?|self)([^a-z0-9]|$)/i],
  ["--perceivers", /(^|[^a-z])(perceivers?|raters?|participants?)[^a-z0-9]*(ratings|data)?(\.\w+)?$/i],
];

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
 * A folder that holds a whole study stands for its contents.
 * @param {Item[]} items
 */
function unwrapped(items) {
  const isOneFolder = items.length === 1 && items[0].files[0].path.includes("/");
  const inside = isOneFolder ? itemsOf(items[0].files.map(({ path, file }) => ({ path: path.slice(path.indexOf("/") + 1), file }))) : [];
  const holdsRoles = new Set(inside.map(flagByName)).size > 1;
  return holdsRoles ? inside : items;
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
    byFlag.set(open[open.length - 1], unnamed);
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
export function sort(dropped, awaited) {
  const kept = dropped.filter(({ path }) => !LITTER.test(path));
  const tables = kept.filter(({ path }) => TABLE.test(path));
  let items = unwrapped(itemsOf(tables));

  /** @type {Map<string, string>} */
  const nameByFlag = new Map();
  for (const [flag, its] of itemsByFlag(items, awaited)) {
    if (its.length === 1) {
      nameByFlag.set(flag, its[0].name);
    } else if (its.length > 1 && ["--targets", "--perceivers", "--others"].includes(flag)) {
      // A flag takes one path, so several files of one kind share a folder.
      const name = flag.slice(2);
      const files = its.flatMap(item => item.files).map(({ path, file }) => ({ path: `${name}/${path}`, file }));
      items = [...items.filter(item => !its.includes(item)), { name, files }];
      nameByFlag.set(flag, name);
    }
  }

  // No flag takes that folder, until the user chooses it from a list.
  nameByFlag.delete("--others");
  return { items, nameByFlag, others: kept.filter(({ path }) => !TABLE.test(path)).map(({ path }) => path) };
}
