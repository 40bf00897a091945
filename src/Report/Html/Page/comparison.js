// @ts-check
// The figures that set the methods beside each other, and the covariates' slopes under each.

const PHASE_TITLE = "Phase distance (radians)";
const NEEDS_ALIGNING = "Add a method that aligns to `--methods`, such as `penalized`.";
const NEEDS_REFERENCE = "Name `penalized` and another method in `--methods`.";
const NEEDS_METHODS = "Name at least two methods in `--methods`.";

/** @param {StudyView} view */
function showComparison(view) {
  if (view.aligning.length === 0) {
    leaveOut("comparison", NEEDS_ALIGNING);
    return;
  }

  const { study } = view;
  showGlossary(view.methods);
  const scatterMethods = view.addScatterChoice("scatter");
  addFigure("scatter", width => beforeAfterPlot(width, view.stimuli().map(({ scope }) => ({
    scope,
    before: valuesOf(scope.unalignedDots),
    after: scatterMethods().map(method => ({ setting: view.setting(method), values: valuesOf(scope.bySetting[view.settingIndex(method)][0]) })),
  })), "accuracy (r)"));
  const sampled = study.stimuli.find(stimulus => stimulus.dotNames.length < stimulus.perceiverCount);
  if (sampled) {
    addNote("scatter", `The points are an evenly spaced sample of at most ${sampled.dotNames.length} perceivers for each stimulus.`);
  }

  addFigure("phase", width => boxPlot(width, view.panelRows(view.stimuli(), rowsOf(study.summaries), "phase_distance"), view.aligning, PHASE_TITLE));
  showDifferences(view, "differences", study, view.stimuli, [["r", "Accuracy (r)"], ["phase_distance", PHASE_TITLE]]);
  showCorrelations(view, "correlations", study, view.stimuli, [["r", "Accuracy (r)"]]);
}

/** @typedef {[measure: string, title: string]} MeasureTitle */

/**
 * Returns the measure that the reader has chosen for a figure.
 * @template {string} Name
 * @param {string} id
 * @param {[Name, string][]} measures
 */
function addMeasureChoice(id, measures) {
  const choice = measures.length > 1 ? addChoice(id, "Measure", measures.map(([, title]) => title)) : null;
  return () => measures[choice?.selectedIndex ?? 0];
}

/**
 * @param {StudyView} view
 * @param {string} id
 * @param {ScopeTables} tables
 * @param {() => {scope: Scope, index: number}[]} shown
 * @param {MeasureTitle[]} measures
 */
function showDifferences(view, id, tables, shown, measures) {
  const others = view.methods.filter(method => method !== "penalized");
  if (!view.methods.includes("penalized") || others.length === 0) {
    leaveOut(id, NEEDS_REFERENCE);
    return;
  }
  const chosen = addMeasureChoice(id, measures);
  addFigure(id, width => intervalPlot(width, view.panelRows(shown(), rowsOf(tables.comparisons), chosen()[0]), others, `${chosen()[1]}, minus penalized`));
}

/**
 * @param {StudyView} view
 * @param {string} id
 * @param {ScopeTables} tables
 * @param {() => {scope: Scope, index: number}[]} shown
 * @param {MeasureTitle[]} measures
 */
function showCorrelations(view, id, tables, shown, measures) {
  if (rowsOf(tables.correlations).length === 0) {
    leaveOut(id, view.methods.length < 2 ? NEEDS_METHODS : "It needs several perceivers whose scores differ.");
    return;
  }
  const chosen = addMeasureChoice(id, measures);
  addFigure(id, width => correlationPlot(width, view.panelRows(shown(), rowsOf(tables.correlations), chosen()[0]), view.methods));
}

/** @param {StudyView} view */
function showCovariates(view) {
  const { covariates, covariateCount, slopes } = view.study;
  if (covariates.length === 0) {
    leaveOut("covariates", "Give `--covariates FILE`, with a numeric trait that differs among perceivers.");
    return;
  }

  const covariateChoice = addChoice("slopes", "Covariate", covariates);
  /** @type {MeasureTitle[]} */
  const outcomes = [["fisher_z", "Accuracy (Fisher z)"], ["phase_distance", PHASE_TITLE]];
  const chosen = addMeasureChoice("slopes", view.aligning.length > 0 ? outcomes : outcomes.slice(0, 1));
  addFigure("slopes", width => {
    const rows = rowsOf(slopes).filter(row => row.covariate === covariateChoice.selectedIndex);
    const name = plotText(shortened(covariates[covariateChoice.selectedIndex], width - 250));
    return intervalPlot(width, view.panelRows(view.stimuli(), rows, chosen()[0]), view.methods, `${chosen()[1]} per unit of ${name}`);
  });
  if (covariates.length < covariateCount) {
    addNote("slopes", `These are the first ${covariates.length} of ${whole(covariateCount)} covariates; associations.csv has them all.`);
  }
}
