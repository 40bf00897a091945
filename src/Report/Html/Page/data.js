// @ts-check
// Reads the compact forms that ../PageJson.cs writes.

const STEP_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123";
const MISSING_LEVEL = 65535;

/** @type {WeakMap<object, unknown[]>} */
const tablesRead = new WeakMap();

/**
 * @template Row
 * @param {Table<Row>} table
 * @returns {Row[]}
 */
function rowsOf(table) {
  if (!tablesRead.has(table)) {
    const [header, ...rows] = table;
    const columns = header.split(",");
    tablesRead.set(table, rows.map(cells => Object.fromEntries(columns.map((column, i) => [column, cells[i]]))));
  }
  return /** @type {Row[]} */ (tablesRead.get(table));
}

/** @param {Series} series */
function valuesOf([low, high, base64]) {
  const bytes = atob(base64);
  return Array.from({ length: bytes.length / 2 }, (_, i) => {
    const level = bytes.charCodeAt(2 * i) + 256 * bytes.charCodeAt(2 * i + 1);
    return level === MISSING_LEVEL || low === null || high === null ? NaN : low + ((high - low) * level) / (MISSING_LEVEL - 1);
  });
}

/**
 * The times of a curve that keeps `count` of the grid's points, by the rule of Spread in ../StudySelection.cs.
 * @param {Stimulus} stimulus
 * @param {number} count
 */
function timesOf({ start, step, gridCount }, count) {
  return Array.from({ length: count }, (_, i) => start + step * Math.floor((i * (gridCount - 1)) / (count - 1)));
}

/**
 * γ at each grid point, in cells. Past the last step, both curves advance together.
 * @param {string} steps
 * @param {number} count
 */
function warpPositions(steps, count) {
  /** @type {number[]} */
  const gamma = [];
  let reached = 0;
  for (const letter of steps) {
    const code = STEP_LETTERS.indexOf(letter);
    const targetCells = Math.floor(code / 7);
    const perceiverCells = (code % 7) + 1;
    for (let i = 0; i < targetCells; i++) {
      gamma.push(reached + (i * perceiverCells) / targetCells);
    }
    reached += perceiverCells;
  }
  while (gamma.length < count) {
    gamma.push(Math.min(reached++, count - 1));
  }
  return gamma;
}

/**
 * @param {number[]} curve
 * @param {number} position
 */
function interpolate(curve, position) {
  const cell = Math.floor(position);
  return position === cell ? curve[cell] : curve[cell] + (position - cell) * (curve[cell + 1] - curve[cell]);
}

/**
 * @template T
 * @param {T[]} items
 */
function distinct(items) {
  return [...new Set(items)];
}

/**
 * The lowest and highest of the finite values.
 * @param {Maybe[]} values
 */
function extent(values) {
  const finite = /** @type {number[]} */ (values.filter(Number.isFinite));
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}
