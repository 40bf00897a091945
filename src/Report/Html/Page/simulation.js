// @ts-check
// A simulation's page.

const DESIGN_QUESTIONS = [
  "How well does each method work when the true lag η is about ν, the limit that alignment allows?",
  "What happens when the true lag η is smaller or larger than ν, the limit that alignment allows?",
  "Does alignment work as well for inaccurate perceivers as for accurate ones?",
];

/**
 * @param {Simulation<Recovery>} simulation
 * @param {boolean} synthetic
 */
function showSimulation(simulation, synthetic) {
  const { design, targetCount } = simulation;
  const all = rowsOf(simulation.rows);
  const conditions = distinct(all.map(row => row.condition));
  byId("subtitle").textContent = `Design ${design}: ${counted(simulation.perceiverCount, "simulated perceiver")} for each of `
    + `${counted(targetCount, synthetic ? "synthetic target" : "target")} in each of ${counted(conditions.length, "condition")}. `
    + "Each has a known latent rating, which they would give with perfect timing. "
    + (simulation.warped
      ? "It is distorted by lags of up to η seconds, and a good method recovers it."
      : "Here it is never distorted, so the true lag is 0 whatever η says.");
  byId("finding").textContent = DESIGN_QUESTIONS[design - 1];
  showGlossary(methodsIn(all));

  // In design 1 each condition has its own ν.
  const shown = addSimulationChoices(simulation, design === 1 ? [] : nusIn(all));
  addFigure("distance", width => recoveryPlot(width, design, shown(), "distance", "Mean d<sub>a</sub> (rating units)"));
  addFigure("bias", width => recoveryPlot(width, design, shown(), "bias", "Mean bias of r"));
  /** @type {[RecoveryMeasure, string][]} */
  const errors = [["rmse", "RMSE of r"], ["lagRmse", "RMSE of the mean lag (s)"], ["phaseRmse", "RMSE of phase distance (rad)"]];
  const chosen = addMeasureChoice("errors", errors);
  addFigure("errors", width => recoveryPlot(width, design, shown(), ...chosen()));
  onRefresh("tables", () => {
    showRecoveryTable("distance-table", shown(), row => [row.distance, row.distanceSd], 2);
    showRecoveryTable("bias-table", shown(), row => [row.bias, row.biasSd], 3);
  });
}

/**
 * Returns the rows of the target and the ν that the reader has chosen, or at that ν those that pool all targets.
 * @template {Setting & {target: number}} Row
 * @param {Simulation<Row>} simulation
 * @param {number[]} nus
 */
function addSimulationChoices({ targets, targetCount, rows }, nus) {
  if (targets.length < targetCount) {
    addNote("status", `The list offers ${whole(targets.length)} of the ${whole(targetCount)} targets. “All, pooled” and simulation.csv have them all.`);
  }
  const targetChoice = addChoice("toolbar", "Target", ["All, pooled", ...targets]);
  const nuChoice = nus.length > 0 ? addChoice("toolbar", "Lag limit ν", nus.map(nu => `${nu} s`), Math.max(0, nus.indexOf(8))) : null;
  return (pooled = false) => rowsOf(rows).filter(row =>
    row.target === (pooled ? -1 : targetChoice.selectedIndex - 1) && (!nuChoice || row.nu === null || row.nu === nus[nuChoice.selectedIndex]));
}

/** @param {string} condition */
function conditionLabel(condition) {
  return condition.replace(/^eta=(.*)/, "η = $1 s").replace(/^eta~gamma\((.*)\)/, "η ~ Gamma($1, 1)");
}

/**
 * @param {number} width
 * @param {number} design
 * @param {Recovery[]} rows
 * @param {RecoveryMeasure} measure
 * @param {string} yTitle
 */
function recoveryPlot(width, design, rows, measure, yTitle) {
  const levels = distinct(rows.map(row => row.condition)).reverse();
  const etas = distinct(rows.map(row => row.eta));
  const [nu] = nusIn(rows);
  /** @type {(title: string, own: Recovery[]) => Panel} */
  const panel = (title, own) => ({
    title,
    traces: methodsIn(own).map(method => {
      const line = own.filter(row => row.method === method);
      return {
        ...methodStyle(method, design === 2 ? 5 : 8), mode: "lines+markers",
        x: line.map(row => (design === 3 ? levels.indexOf(row.condition) : row.eta)), y: line.map(row => row[measure]),
        ...hover(line.map(row => [settingLabel(row), conditionLabel(row.condition), significant(row[measure]), `n = ${whole(row.n)}`])),
      };
    }),
  });

  const common = { yTitle, height: 270, y: { ...ZERO_LINE, rangemode: "tozero" } };
  const limit = nu === undefined ? "No lag limit" : `Lag limit ν = ${nu} s`;
  if (design === 1) {
    const varies = (/** @type {Recovery} */ row) => row.condition.includes("~");
    const panels = [panel("η = ν for everyone", rows.filter(row => !varies(row))), panel("η ~ Gamma(ν, 1)", rows.filter(varies))];
    return panelPlot(width, { ...common, xTitle: "Largest true lag η, or its mean (s)", x: etas.length <= 4 ? { tickvals: etas } : {} }, panels);
  }
  if (design === 2) {
    return panelPlot(width, { ...common, xTitle: "Largest true lag η (s)" }, [panel(limit, rows)]);
  }
  const ticktext = levels.map(level => `${level} (${decimals(rows.find(row => row.condition === level)?.trueR)})`);
  const x = { tickvals: levels.map((_, i) => i), ticktext, range: [-0.4, levels.length - 0.6] };
  return panelPlot(width, { ...common, xTitle: "True accuracy (mean r)", x }, [panel(limit, rows)]);
}

/**
 * @param {string} id
 * @param {Recovery[]} rows
 * @param {(row: Recovery) => [Maybe, Maybe]} meanAndSd
 * @param {number} digits
 */
function showRecoveryTable(id, rows, meanAndSd, digits) {
  const methods = methodsIn(rows);
  showTable(id, ["Condition", "True r", ...methods.map(method => METHODS[method].label)], distinct(rows.map(row => row.condition)).map(condition => {
    const own = rows.filter(row => row.condition === condition).sort((a, b) => methods.indexOf(a.method) - methods.indexOf(b.method));
    const cells = own.map(meanAndSd);
    const [best] = extent(cells.map(([mean]) => (mean === null ? null : Math.abs(mean))));
    return [conditionLabel(condition), decimals(own[0].trueR), ...cells.map(([mean, sd]) =>
      element(mean !== null && Math.abs(mean) === best ? "b" : "span", "", decimals(mean, digits) + (sd === null ? "" : ` (${decimals(sd, digits)})`)))];
  }));
}
