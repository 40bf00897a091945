// Takes dropped or chosen files into the working folder.
import { RATINGS, SOURCE_FLAGS, TRAITS, beginStudy, change, choices, onChange, setup, valueOf } from "./choices.js";
import { firstOf, withAlert } from "./display.js";
import { offerSources } from "./fields.js";
import { createDrop, upload, writeDemo } from "./server.js";
import { holdsRecordings, sortByRole } from "./sorting.js";

const DEMO_FILE = /^input-\d+\/synthetic-study\//;
const MOST_NAMED = 8;
const LIMIT = `${setup.most_upload_bytes / 2 ** 30} GB`;
const WHERE = `Copies of your files, of up to ${LIMIT} each, and the results are kept in ${setup.folder}`;

/** What the latest drop brought: paths that a flag can name, and files that are no tables. */
let latest = { paths: /** @type {string[]} */ ([]), others: /** @type {string[]} */ ([]) };

/** @type {Map<string, {folder: string, item: Item, files: Dropped[]}>} For a path: where its item was dropped, and which of its files the path holds. */
const uploaded = new Map();

let arrivals = Promise.resolve();

/**
 * Takes in one drop after another, so that a slow one cannot undo a later one.
 * @param {() => Promise<void>} takeIn
 */
function afterEarlierDrops(takeIn) {
  const done = arrivals.then(takeIn).finally(() => (byId("where").textContent = WHERE));
  arrivals = done.catch(() => {});
  return done;
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Dropped[]>}
 */
async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }

  // A folder is read in batches, until one is empty.
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const readBatch = () => /** @type {Promise<FileSystemEntry[]>} */ (new Promise((resolve, reject) => reader.readEntries(resolve, reject)));
  const files = [];
  for (let batch = await readBatch(); batch.length > 0; batch = await readBatch()) {
    files.push(...await Promise.all(batch.map(filesIn)));
  }
  return files.flat();
}

/** @param {Dropped[]} files */
async function uploadAll(files) {
  const tooLarge = files.find(({ file }) => file.size > setup.most_upload_bytes);
  if (tooLarge) {
    throw new Error(`${tooLarge.path} is larger than ${LIMIT}. Move it into ${setup.folder}, reload this page, and choose it from the lists.`);
  }

  const { folder } = await createDrop();
  for (const [index, dropped] of files.entries()) {
    byId("where").textContent = `Copying file ${index + 1} of ${files.length}...`;
    await upload(folder, dropped);
  }
  return folder;
}

/** @param {Dropped[]} dropped */
async function takeFiles(dropped) {
  const replacesDemo = SOURCE_FLAGS.some(flag => DEMO_FILE.test(valueOf(flag) ?? ""));

  // One more file for a whole study may be anything, whereas several are likely the next study.
  const open = RATINGS.filter(flag => replacesDemo || !valueOf(flag));
  const { items, nameByFlag, others } = sortByRole(dropped, open.length === 0 && dropped.length > 1 ? RATINGS : open);
  if (items.length === 0) {
    throw new Error("None of that is a CSV, TSV, text, Excel or JSON file. From SPSS or R, save the ratings as CSV first.");
  }

  const tables = items.flatMap(item => item.files);
  const folder = await uploadAll(tables);
  items.forEach(item => uploaded.set(`${folder}/${item.name}`, { folder, item, files: item.files }));
  latest = { paths: items.map(item => `${folder}/${item.name}`), others };
  offerSources(latest.paths, tables.map(({ path }) => `${folder}/${path}`));
  const sources = [...nameByFlag].map(([flag, name]) => ({ flag, value: `${folder}/${name}` }));
  if (replacesDemo || RATINGS.every(flag => nameByFlag.has(flag))) {
    beginStudy(sources);
  } else {
    change(...sources.map(({ flag, value }) => /** @type {[string, string]} */ ([flag, value])));
  }
}

/**
 * A table that is chosen as traits must not be read as ratings too, so its folder is copied again without it. BIDS reads only its recordings.
 * Each copy is made from the whole drop, so a table that was chosen by mistake comes back.
 * @param {string} flag
 */
async function leaveOutTraits(flag) {
  const source = uploaded.get(valueOf(flag) ?? "");
  if (!source || holdsRecordings(source.item)) {
    return;
  }

  const { folder, item } = source;
  const files = item.files.filter(({ path }) => !TRAITS.map(valueOf).includes(`${folder}/${path}`));
  const isCurrent = files.length === source.files.length && files.every((file, i) => file === source.files[i]);
  if (files.length > 0 && !isCurrent) {
    const path = `${files.length === item.files.length ? folder : await uploadAll(files)}/${item.name}`;
    uploaded.set(path, { folder, item, files });
    latest.paths = latest.paths.filter(other => other !== `${folder}/${item.name}`);
    change([flag, path]);
  }
}

async function takeDemo() {
  byId("where").textContent = "Writing a synthetic study...";
  const sources = await writeDemo();
  latest = { paths: sources.map(({ value }) => value ?? ""), others: [] };
  offerSources(latest.paths);
  beginStudy(sources);
}

function showUnused() {
  const used = choices().map(({ value }) => value);
  const unused = [...latest.paths.filter(path => !used.includes(path)), ...latest.others];
  byId("unused").textContent = unused.length > 0 ? `Dropped, but not used: ${firstOf(unused, MOST_NAMED)}.` : "";
}

/**
 * @param {string} buttonId
 * @param {string} inputId
 */
function addPicker(buttonId, inputId) {
  const input = /** @type {HTMLInputElement} */ (byId(inputId));
  byId(buttonId).onclick = () => input.click();
  input.onchange = withAlert(() => {
    const files = [...input.files ?? []].map(file => ({ path: file.webkitRelativePath || file.name, file }));
    input.value = "";
    return afterEarlierDrops(() => takeFiles(files));
  });
}

export function addDropping() {
  byId("where").textContent = WHERE;
  onChange(showUnused);
  addPicker("choose-files", "file-input");
  addPicker("choose-folder", "folder-input");
  byId("sources").onchange = withAlert(() => Promise.all(RATINGS.map(flag => afterEarlierDrops(() => leaveOutTraits(flag)))));
  byId("demo").onclick = withAlert(() => afterEarlierDrops(takeDemo));

  // The whole window takes a drop, since a near miss would replace the page with the file.
  document.ondragover = event => {
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondrop = withAlert(async event => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    const entries = [...event.dataTransfer?.items ?? []].flatMap(item => item.webkitGetAsEntry() ?? []);
    await afterEarlierDrops(async () => takeFiles((await Promise.all(entries.map(filesIn))).flat()));
  });
}
