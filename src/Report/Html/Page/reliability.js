// @ts-check
// How consistently the stimuli rank the perceivers under each method, and how well the perceivers agree.

const WANTED_RELIABILITY = 0.8;

/** @param {StudyView} view */
function showReliability(view) {
  const all = rowsOf(view.study.reliability);
  const agreement = rowsOf(view.study.agreement).filter(row => row.a1 !== null);
  const isEstimated = all.some(row => row.value !== null);
  const obstacle = `${capitalised(all.find(row => row.note)?.note ?? "it needs several perceivers and stimuli")}.`;
  if (!isEstimated && agreement.length === 0) {
    leaveOut("reliability", obstacle);
    return;
  }

  byId("agreement-details").hidden = agreement.length === 0;
  showTable("agreement", ["Stimulus", "Perceivers", "ICC(A,1)", "ICC(A,k)", "ICC(C,1)", "ICC(C,k)"], agreement.map(row =>
    [view.study.stimuli[row.scope].name, whole(row.n), ...[row.a1, row.ak, row.c1, row.ck].map(icc => decimals(icc))]));
  if (!isEstimated) {
    byId("agreement-details").setAttribute("open", "");
    leaveOut("consistency", obstacle);
    return;
  }

  /** @type {(row: Reliability) => number} */
  const order = row => (isAccuracy(row) ? view.methods.indexOf(row.method) : view.methods.length);
  const shown = () => all.filter(row => view.applies(row)).sort((a, b) => order(a) - order(b));
  onRefresh("consistency", () => {
    byId("reliability-answer").textContent = shown().filter(row => row.method === view.headline).map(reliabilitySentence).join(" ");
  });
  addFigure("consistency", width => reliabilityPlot(width, shown()));
}

/** @param {Reliability} row */
function reliabilitySentence(row) {
  const score = isAccuracy(row) ? "accuracy" : "lag";
  if (row.value === null) {
    return `The reliability of a perceiver’s ${score} is unknown: ${row.note}.`;
  }
  const opening = `A perceiver’s ${score} has a reliability of ${decimals(row.value)}`;
  if (row.needed === null) {
    return `${opening}: ${row.note}.`;
  }
  return row.value >= WANTED_RELIABILITY ? `${opening}.` : `${opening}, and would need ${whole(row.needed)} stimuli to reach ${WANTED_RELIABILITY}.`;
}

/**
 * @param {number} width
 * @param {Reliability[]} rows
 */
function reliabilityPlot(width, rows) {
  const labelled = rows.map(row => ({
    ...row,
    label: isAccuracy(row) ? METHODS[row.method].label : "The lag itself",
    lines: [
      `${decimals(row.value)} (${intervalText(row)})`,
      `${counted(row.n, "perceiver")}, ${counted(row.stimuli, "stimulus", "stimuli")}`,
      ...(row.needed === null ? [] : [`${WANTED_RELIABILITY} takes ${counted(row.needed, "stimulus", "stimuli")}`]),
    ],
  }));
  const [nu] = nusIn(rows);
  const plot = labelledPlot(width, labelled, `Reliability${nu === undefined ? "" : ` (ν = ${nu} s)`}`, { range: [-0.03, 1.02] });
  plot.layout.shapes = [{ type: "line", x0: WANTED_RELIABILITY, x1: WANTED_RELIABILITY, yref: "paper", y0: 0, y1: 1, line: GUIDE }];
  return plot;
}
