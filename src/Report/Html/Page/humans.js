// @ts-check
// The page of simulation design 4, whose raters hold still and then jump.

/**
 * @param {HumanSimulation} simulation
 * @param {boolean} synthetic
 */
function showHumanSimulation(simulation, synthetic) {
  const all = rowsOf(simulation.rows);
  const methods = methodsIn(all);
  const { studyCount } = simulation;
  const kinds = studyCount === null
    ? "drifting ones vary more, punctual ones are on time, and unrelated ones ignore the target."
    : "but for the planted effect.";
  byId("subtitle").textContent = `Design 4: ${counted(simulation.perceiverCount, "simulated perceiver")} `
    + `${studyCount === null ? "of each kind" : `in each of ${counted(studyCount, "study", "studies")}`} rated `
    + `${counted(simulation.targetCount, synthetic ? "synthetic target" : "target")}, holding still and then jumping as people do. `
    + `Steady raters are about 3 s late, ${kinds}`;
  showEffects(simulation);
  showGlossary(methods);
  const shown = addSimulationChoices(simulation, nusIn(all));
  onRefresh("accuracy-of-lags", () => byId("finding").replaceChildren(...humanFinding(shown())));

  /** @type {[HumanScore, string][]} */
  const lags = [["curveRmse", "Error of the lag at each moment (s)"], ["perceiverRmse", "Error of a perceiver’s lag over all targets (s)"]];
  const chosen = addMeasureChoice("lag-errors", lags);
  addFigure("lag-errors", width => {
    const rows = shown(chosen()[0] === "perceiverRmse").filter(row => row.condition !== "unrelated");
    return barsByCondition(width, rows, methods, ...chosen());
  });
  addFigure("r-errors", width => barsByCondition(width, shown(), methods, "rmse", "Error of r"));
  addFigure("gains", width => barsByCondition(width, shown(), methods, "gain", "r gained"));
  if (methods.some(method => METHODS[method].givesTiming)) {
    onRefresh("intervals", () => showCoverage(shown().filter(row => METHODS[row.method].givesTiming)));
  } else {
    leaveOut("intervals", "Add `bayes` to `--methods`.");
  }
}

/** @param {HumanSimulation} simulation */
function showEffects({ trueEffect, effects }) {
  if (trueEffect === null) {
    leaveOut("effect", "Give `--lag-difference`.");
    return;
  }
  byId("true-effect").textContent = decimals(trueEffect);
  showTable("effect-table", ["Fitted to", "ν (s)", "Studies with a size", "Mean size (s)", "Truth in the interval", "p < .05"], rowsOf(effects).map(row =>
    [row.outcome === "lag" ? "Profiles" : "Pooled lags", `${row.nu}`, whole(row.sized), decimals(row.mean), percent(row.coverage), percent(row.significant)]));
}

/** @param {HumanRecovery[]} rows */
function humanFinding(rows) {
  const steady = rows.filter(row => row.condition === "steady" && row.curveRmse !== null).sort((a, b) => Number(a.curveRmse) - Number(b.curveRmse));
  if (steady.length === 0) {
    return ["No steady rater could be scored."];
  }
  const others = steady.slice(1).filter(row => row.method === "penalized" || row.method === "none");
  const beside = others.map(row => `${decimals(row.curveRmse, 1)} s ${row.method === "none" ? "with no alignment" : "for the published method"}`);
  return [
    `For steady raters, the ${steady.length > 1 ? "method nearest to the true lag" : "only method"} was `, element("b", "", METHODS[steady[0].method].label),
    ", with an error of ", element("b", "", `${decimals(steady[0].curveRmse, 1)} s`), beside.length > 0 ? `, against ${listed(beside)}.` : ".",
  ];
}

/**
 * @param {number} width
 * @param {HumanRecovery[]} rows
 * @param {Method[]} methods
 * @param {HumanScore} measure
 * @param {string} xTitle
 */
function barsByCondition(width, rows, methods, measure, xTitle) {
  const panels = distinct(rows.map(row => row.condition)).map(title => ({ title, rows: rows.filter(row => row.condition === title && row[measure] !== null) }));
  return panelPlot(width, { ...rowPerMethod(methods, xTitle, panels), x: ZERO_LINE }, panels.map(panel => ({
    title: capitalised(panel.title),
    traces: panel.rows.map(row => ({
      type: "bar", orientation: "h", name: METHODS[row.method].label, x: [row[measure]], y: [methods.indexOf(row.method)], width: 0.6, offset: -0.3,
      marker: { color: METHODS[row.method].colour }, ...hover([[settingLabel(row), significant(row[measure]), `n = ${whole(row.n)}`]]),
    })),
  })));
}

/** @param {HumanRecovery[]} rows */
function showCoverage(rows) {
  const header = ["Raters", "Truth in the band", "Its width (s)", "Truth in the interval", "Its width (s)", "Pairs with evidence"];
  showTable("coverage-table", header, rows.map(row => [
    capitalised(row.condition), percent(row.bandCoverage), decimals(row.bandWidth, 1), percent(row.coverage), decimals(row.width, 1), percent(row.evidence),
  ]));
}
