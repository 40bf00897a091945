// @ts-check
// The study's own model: its answer in words, its tests and its means.

const SIGNIFICANCE_LEVEL = 0.05;
const MOST_MEANS_IN_WORDS = 4;
const MOST_TERMS_IN_LEAD = 5;

/** @param {StudyView} view */
function showModel(view) {
  const { model } = view.study;
  if (!model) {
    leaveOut("model", "Give `--model`, such as `--model \"diagnosis * session + age\"`, to compare groups, conditions or sessions.");
    return;
  }

  const terms = rowsOf(model.terms);
  const fitsAtNu = () => model.fits.filter(fit => view.applies(fit));
  const headline = fitsAtNu().findIndex(fit => isAccuracy(fit) && fit.method === view.headline);
  const fitChoice = addChoice("model", "Outcome", fitsAtNu().map(outcomeLabel), headline);
  const chosen = () => fitsAtNu()[fitChoice.selectedIndex];
  onRefresh("finding", () => showModelLead(terms, fitsAtNu().filter(fit => fit.method === view.headline)));
  onRefresh("model", () => showFit(terms, chosen()));
  const isCut = (/** @type {Fit} */ fit) => rowsOf(fit.coefficients).length < fit.coefficientCount || rowsOf(fit.contrasts).length < fit.contrastCount;
  if (terms.length < model.termCount || model.fits.some(isCut)) {
    addNote("model", "These are the first terms, coefficients and differences; the tables have them all.");
  }

  const sets = distinct(model.fits.flatMap(fit => fit.means.filter(means => means.columns.length > 0).map(means => termName(means))));
  if (sets.length === 0) {
    leaveOut("model-means", "It needs a fitted model with a category of a few levels.");
    return;
  }
  const setChoice = sets.length > 1 ? addChoice("model-means", "By", sets, sets.length - 1) : null;
  addFigure("model-means", width => meansPlot(width, chosen(), sets[setChoice?.selectedIndex ?? 0]));
}

/** @param {{measure: string}} row */
function isAccuracy({ measure }) {
  return measure === "fisher_z";
}

/** @param {Setting & {measure: string}} row */
function outcomeLabel(row) {
  return isAccuracy(row) ? `Accuracy (${METHODS[row.method].label})` : "Lag";
}

/** @param {{columns: string[]}} term */
function termName({ columns }) {
  return columns.join(" × ");
}

/**
 * @param {ModelTerm} term
 * @param {ModelTest} test
 */
function testName(term, { at }) {
  return at === null ? termName(term) : `${termName(term)} at ${at}`;
}

/**
 * On the first screen: a sentence for each outcome, which names the terms whatever their tests say, but for tests that hold for nobody.
 * @param {ModelTerm[]} terms
 * @param {Fit[]} fits
 */
function showModelLead(terms, fits) {
  const sentences = fits.flatMap(fit => [
    ...terms.length === 1 ? termSentences(terms, fit, false) : termsInBrief(terms, fit),
    ...fit.withheld.map(clause => `In the model of the lag, ${clause}.`),
  ]);
  const link = element("a", "", "See the model.");
  link.href = "#model";
  byId("model-lead").replaceChildren(sentences.length > 0 ? sentences.join(" ") : "The study’s model has no test to show.", " ", link);
}

/**
 * @param {ModelTerm[]} terms
 * @param {Fit} fit
 */
function termsInBrief(terms, fit) {
  const tested = rowsOf(fit.tests).flatMap((test, i) =>
    (test.p === null || test.outsideData ? [] : [{ name: testName(terms[i], test), p: test.p, restricted: test.restricted }]));
  if (tested.length === 0) {
    return [];
  }
  /** @type {(names: string[]) => string} */
  const some = names => listed(names.length <= MOST_TERMS_IN_LEAD ? names : [...names.slice(0, MOST_TERMS_IN_LEAD - 1), "others"]);
  const clear = tested.filter(({ p }) => p < SIGNIFICANCE_LEVEL).map(({ name, p }) => `${name} (${pText(p)})`);
  const unclear = tested.filter(({ p }) => p >= SIGNIFICANCE_LEVEL).map(({ name }) => name);
  const outcome = isAccuracy(fit) ? "Accuracy" : "The lag";
  const claim = clear.length === 0
    ? `${outcome} was not clearly related to ${unclear.length < terms.length ? some(unclear) : "any term"}.`
    : `${outcome} was related to ${some(clear)}${unclear.length > 0 ? `; the evidence is unclear for ${some(unclear)}` : ""}.`;
  const restricted = tested.filter(test => test.restricted).map(({ name }) => name);
  return restricted.length === 0 ? [claim] : [claim, `Empty cells or confounded terms restrict what is tested of ${some(restricted)}.`];
}

/**
 * @param {ModelTerm[]} terms
 * @param {Fit} fit
 */
function showFit(terms, fit) {
  const tests = rowsOf(fit.tests);
  const notes = distinct([fit.note, ...tests.map(test => test.note)].flatMap(note => note?.split("; ") ?? []));
  byId("model-answer").replaceChildren(...termSentences(terms, fit, true).map(sentence => element("p", "", sentence)));
  byId("model-note").textContent = notes.map(note => `${capitalised(note)}.`).join(" ");
  byId("model-formula").textContent = fit.formula;
  /** @type {(p: Maybe) => string} */
  const pCell = p => (p === null ? "–" : pText(p).replace(/^p (= )?/, ""));
  showTable("model-tests", ["Term", "F", "df", "p"], tests.map((test, i) =>
    [testName(terms[i], test), decimals(test.f), test.p === null ? "–" : degrees(test), pCell(test.p)]));
  /** @type {(row: Interval) => string[]} */
  const sizeCells = row => [significant(row.value), row.low === null ? "–" : `${significant(row.low)} to ${significant(row.high)}`];
  const sizeTitles = [isAccuracy(fit) ? "Fisher z" : "Seconds", "95% interval"];
  showTable("model-coefficients", ["Term", ...sizeTitles, "p"], rowsOf(fit.coefficients).map(row => [row.term, ...sizeCells(row), pCell(row.p)]));
  byId("model-differences").hidden = fit.contrastCount === 0;
  showTable("model-contrasts", ["Difference", ...sizeTitles, "d", "p (Holm)"], rowsOf(fit.contrasts).map(row =>
    [`${row.term}: ${row.contrast}${row.within === null ? "" : `, for ${row.within}`}`, ...sizeCells(row), decimals(row.d), pCell(row.pHolm)]));
}

/** @param {ModelTest} test */
function degrees({ df1, df2 }) {
  return `${df1}, ${decimals(df2, 1)}`;
}

/**
 * A sentence for each term that has a test.
 * @param {ModelTerm[]} terms
 * @param {Fit} fit
 * @param {boolean} inFull Whether to give F as well as p.
 */
function termSentences(terms, fit, inFull) {
  return rowsOf(fit.tests).flatMap((test, i) => {
    if (test.p === null) {
      return [];
    }
    if (test.outsideData) {
      return [`The test of ${termName(terms[i])} is at ${test.at}, outside the data, so nothing follows from it.`];
    }
    const [claim, detail] = termClaim(terms[i], fit, test);
    const evidence = inFull ? `, F(${degrees(test)}) = ${decimals(test.f)}, ${pText(test.p)}` : ` (${pText(test.p)})`;
    const caveat = test.restricted ? " Empty cells or confounded terms restrict this test: see the model's notes." : "";
    return [`${test.at === null ? capitalised(claim) : `At ${test.at}, ${claim}`}${detail && `: ${detail}`}${evidence}.${caveat}`];
  });
}

/**
 * What a test shows, and the estimates behind it.
 * @param {ModelTerm} term
 * @param {Fit} fit
 * @param {ModelTest} test
 * @returns {[string, string]}
 */
function termClaim({ label, columns, interacts }, fit, test) {
  const isClear = Number(test.p) < SIGNIFICANCE_LEVEL;
  const outcome = isAccuracy(fit) ? "accuracy" : "the lag";
  const [first, ...others] = columns;
  if (others.length > 0) {
    return [`the effect of ${first} on ${outcome} ${isClear ? "depended" : "did not clearly depend"} on ${listed(others)}`, ""];
  }

  const means = fit.means.find(set => set.columns.length === 1 && set.columns[0] === first);
  if (means) {
    const cells = rowsOf(means.cells).map(cell => onUsualScale(fit, cell));
    const values = cells.map(cell => `${isAccuracy(fit) ? `r = ${decimals(cell.value)}` : `${decimals(cell.value, 1)} s`} for ${cell.levels[0]}`);
    const isQuotable = test.ofMeans && cells.length <= MOST_MEANS_IN_WORDS && cells.every(cell => cell.value !== null);
    return [`${outcome} ${isClear ? "differed" : "did not clearly differ"} by ${first}`, isQuotable ? listed(values) : ""];
  }

  // Inside an interaction, a coefficient is the slope at one level only, and not what the test is about.
  const slope = interacts ? null : rowsOf(fit.coefficients).find(row => row.term === label)?.value ?? null;
  if (!isClear || slope === null) {
    return [`${outcome} was ${isClear ? "" : "not clearly "}related to ${first}`, ""];
  }
  return [`${outcome} ${slope > 0 ? "rose" : "fell"} with ${first}`, `by ${significant(Math.abs(slope))} ${isAccuracy(fit) ? "in Fisher z" : "s"} a unit`];
}

/**
 * A mean of Fisher z as a correlation. A lag stays as it is.
 * @param {Fit} fit
 * @param {ModelCell} cell
 */
function onUsualScale(fit, cell) {
  const [value, low, high] = [cell.value, cell.low, cell.high].map(z => (z !== null && isAccuracy(fit) ? Math.tanh(z) : z));
  return { ...cell, value, low, high };
}

/**
 * @param {number} width
 * @param {Fit} fit
 * @param {string} name Of the columns that make the cells.
 */
function meansPlot(width, fit, name) {
  const means = fit.means.find(set => termName(set) === name);
  const rows = (means ? rowsOf(means.cells) : []).map(cell => onUsualScale(fit, cell)).map(cell => ({
    ...cell, label: cell.levels.join(", "), method: fit.method, lines: [`${decimals(cell.value)} (${intervalText(cell)})`, counted(cell.n, "perceiver")],
  }));
  return labelledPlot(width, rows, `${isAccuracy(fit) ? "r" : "Lag in seconds"} (${settingLabel(fit)})`);
}
