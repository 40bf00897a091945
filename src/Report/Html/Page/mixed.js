// @ts-check
// The figures of the mixed models, with a panel for each group of stimuli.

/** @param {StudyView} view */
function showMixedModels(view) {
  const { mixed } = view.study;
  if (!mixed || mixed.fitCount === 0) {
    leaveOut("mixed", "Give `--stimuli FILE`, which puts the stimuli in groups.");
    return;
  }

  const groups = pager("mixed", "Groups", mixed.groups);
  byId("boundary").textContent = mixed.boundaryCount === 0 ? ""
    : `In ${whole(mixed.boundaryCount)} of ${counted(mixed.fitCount, "fit")}, a variance among stimuli is estimated as 0, which is common with few stimuli.`;
  if (mixed.groups.length < mixed.groupCount) {
    addNote("mixed", `These are ${mixed.groups.length} evenly spaced groups of the ${whole(mixed.groupCount)}; mixed_summary.csv has them all.`);
  }

  /** @type {["beta1" | "sigma" | "beta0", string][]} */
  const estimates = [["beta1", "Discrimination β₁"], ["sigma", "Noise σ (rating units)"], ["beta0", "Bias β₀ (rating units)"]];
  /** @type {MeasureTitle[]} */
  const distances = [["vertical_distance", "Vertical distance (rating units²)"], ["mean_phase_distance", "Mean phase distance (radians)"]];
  const boxed = addMeasureChoice("mixed-boxes", [...distances, ...estimates]);
  addFigure("mixed-boxes", width => boxPlot(width, view.panelRows(groups(), rowsOf(mixed.summaries), boxed()[0]), view.methods, boxed()[1]));

  if (view.methods.includes("none") && view.aligning.length > 0) {
    const [methods, scattered] = [view.addScatterChoice("mixed-scatter"), addMeasureChoice("mixed-scatter", estimates)];
    /** @type {(group: Group, method: Method) => number[]} */
    const estimatesOf = (group, method) => valuesOf(group[scattered()[0]][view.settingIndex(method)]);
    addFigure("mixed-scatter", width => beforeAfterPlot(width, groups().map(({ scope }) => ({
      scope, before: estimatesOf(scope, "none"), after: methods().map(method => ({ setting: view.setting(method), values: estimatesOf(scope, method) })),
    })), scattered()[1].replace(/^./, letter => letter.toLowerCase())));
  } else {
    leaveOut("mixed-scatter", "Name `none` and another method in `--methods`.");
  }

  showDifferences(view, "mixed-differences", mixed, groups, [...estimates, ...distances]);
  showCorrelations(view, "mixed-correlations", mixed, groups, estimates);
  if (mixed.stride > 1 && document.getElementById("mixed-scatter")) {
    addNote("mixed-scatter", `This figure is from an evenly spaced sample: one perceiver in ${whole(mixed.stride)}.`);
  }
}
