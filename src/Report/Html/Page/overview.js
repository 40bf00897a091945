// @ts-check
// The first screen of a study.

const MOST_NAMED_STIMULI = 14;
const MOST_NAMED_PAIRS = 3;

/**
 * @param {StudyView} view
 * @param {Run} run
 */
function showOverview({ study, nus, stimuli }, { synthetic, partners }) {
  const target = study.consensus ? "the mean rating of the other perceivers" : "the target’s own";
  const meaning = partners
    ? "What this page calls accuracy is the correlation (r) of a person’s moment-to-moment rating with their partner’s: how the two follow each other."
    : `Accuracy is the correlation (r) of a perceiver’s moment-to-moment rating with ${target}.`;
  byId("subtitle").textContent = `${counted(study.perceiverCount, "perceiver")} rated ${counted(study.stimulusCount, "stimulus", "stimuli")}`
    + (study.sessionCount > 1 ? ` in ${whole(study.sessionCount)} sessions, which the means average. ` : ". ")
    + meaning
    + (synthetic ? " These data are synthetic." : "");
  byId("analysed").textContent = `${whole(study.analysedPairCount)} of ${counted(study.pairCount, "pair")} analysed`;
  const exclusions = rowsOf(study.exclusions);
  byId("exclusions").append(...exclusions.map(exclusionItem));
  byId("excluded-hint").textContent = exclusions.length > 0 ? "Excluded, as listed in exclusions.csv:" : "Nobody was excluded.";
  if (document.querySelector("#toolbar [name=Stimuli]")) {
    addNote("status", `The figures below show ${stimuli().length} stimuli at a time. Choose which in the bar at the top.`);
  }
  if (study.stimuli.length < study.stimulusCount) {
    addNote("status", `This page shows ${study.stimuli.length} evenly spaced stimuli of the ${whole(study.stimulusCount)}. The tables have them all.`);
  }
  if (nus.length < study.nuCount) {
    addNote("status", `This page offers ${nus.length} of the ${whole(study.nuCount)} values of ν. The tables have them all.`);
  }
}

/** @param {Exclusion} exclusion */
function exclusionItem({ reason, pairCount, pairs }) {
  const title = [element("b", "", whole(pairCount)), ` because ${reason}`];
  const names = element("p", "names", pairs.join("; ") + (pairCount > pairs.length ? `; and ${whole(pairCount - pairs.length)} more` : ""));
  return pairCount <= MOST_NAMED_PAIRS
    ? element("li", "", ...title, names)
    : element("li", "", element("details", "", element("summary", "", ...title), names));
}

/** @typedef {{name: string, under: Record<Method, Accuracy>}} StimulusAccuracy */

/**
 * @param {StudyView} view
 * @returns {StimulusAccuracy[]}
 */
function accuracyByStimulus(view) {
  const rows = rowsOf(view.study.accuracy).filter(row => view.applies(row));
  return view.study.stimuli.map(({ name }, scope) =>
    ({ name, under: Object.fromEntries(rows.filter(row => row.scope === scope).map(row => [row.method, row])) }));
}

/** @param {StudyView} view */
function showAccuracy(view) {
  const aligns = view.aligning.length > 0;
  if (!aligns) {
    byId("accuracy-title").textContent = "Accuracy by stimulus";
  }
  const key = view.study.stimuli.length <= MOST_NAMED_STIMULI ? ", with 95% confidence intervals" : "; point at one to see its stimulus";
  byId("accuracy-key").textContent = `Means over perceivers${key}. Like the answer above, they are taken through Fisher’s z.`;
  byId("inflation").textContent = !aligns ? "" : view.study.hasChance
    ? "Alignment can raise r even for unrelated ratings; the crosses show what those reach under each method."
    : "Alignment can raise r even for unrelated ratings, so a rise is not in itself evidence of empathy.";
  onRefresh("accuracy", () => {
    const stimuli = accuracyByStimulus(view);
    showTable("means", ["Stimulus", "Perceivers", ...view.methods.map(method => METHODS[method].label)], stimuli.map(({ name, under }) => [
      name,
      distinct(extent(view.methods.map(method => under[method].n))).map(whole).join(" to "),
      ...view.methods.map(method => decimals(under[method].value, 3)),
    ]));
  });
  addFigure("accuracy", width => accuracyPlot(width, view, accuracyByStimulus(view)));
}

/**
 * A row for each stimulus or, for many, an unnamed column each.
 * @param {number} width
 * @param {StudyView} view
 * @param {StimulusAccuracy[]} all
 * @returns {Plot}
 */
function accuracyPlot(width, view, all) {
  const named = all.length <= MOST_NAMED_STIMULI;
  const scored = all.filter(({ under }) => under[view.headline].n > 0);
  const stimuli = named ? all : scored.sort((a, b) => Number(a.under[view.headline].value) - Number(b.under[view.headline].value));
  const aligns = view.headline !== "none";
  const methods = distinct(["none", ...view.mainMethods]);
  /** @type {(method: Method) => Accuracy[]} */
  const rowsUnder = method => stimuli.map(({ under }) => under[method]);

  /**
   * A named stimulus has a line for each method, which its chance level shares.
   * @type {(method: Method, values: Maybe[]) => Attributes}
   */
  const at = (method, values) => {
    const offset = (methods.indexOf(method) - (methods.length - 1) / 2) * (methods.length > 2 ? 0.25 : 0.3);
    return named ? { x: values, y: values.map((_, i) => i + offset) } : { x: values.map((_, i) => i + 1), y: values };
  };
  /** @type {(method: Method) => string} */
  const nameOf = method => (method !== "none" ? `After (${settingLabel(view.setting(method))})` : aligns ? "Before alignment" : "Unaligned");
  /** @type {(method: Method, rows: Accuracy[]) => Attributes} */
  const dots = (method, rows) => ({
    ...methodStyle(method, named ? 10 : 6), name: nameOf(method), mode: "markers", showlegend: true,
    ...at(method, rows.map(row => row.value)),
    ...(named && { error_x: errorBars(rows, method) }),
    ...hover(rows.map((row, i) => [stimuli[i].name, ...estimateLines(row)])),
  });
  /** @type {(method: Method, rows: Accuracy[]) => Attributes} */
  const crosses = (method, rows) => ({
    name: `Chance level (${METHODS[method].label})`, legendgroup: method, mode: "markers", showlegend: false,
    marker: { symbol: "x-thin", size: 8, line: { width: 1.5, color: METHODS[method].colour } },
    ...at(method, rows.map(row => row.chance)),
    ...hover(rows.map((row, i) => [stimuli[i].name, settingLabel(row), `Chance level ${decimals(row.chance, 3)}`])),
  });

  const [before, after] = [rowsUnder("none"), rowsUnder(view.headline)];
  const traces = methods.map(method => dots(method, rowsUnder(method)));
  const chances = view.study.hasChance ? methods.map(method => crosses(method, rowsUnder(method))) : [];
  const [low] = extent([0, ...methods.flatMap(rowsUnder).flatMap(row => [named ? row.low : null, row.value, row.chance])]);
  const scale = axis({ range: [low < 0 ? low - 0.08 : view.study.hasChance ? -0.04 : 0, 1.02], ...ZERO_LINE }, "Mean accuracy (r)");
  const labels = stimuli.map(stimulus => shortened(stimulus.name, 0.3 * width));
  const left = named ? 16 + 7.2 * Math.max(...labels.map(label => label.length)) : 52;
  const right = named ? (aligns || after.some(row => !row.n) ? 92 : 44) : 10;
  const top = legendHeight(traces, width - left - right);
  const annotations = !named ? [] : stimuli.map((_, i) => ({
    text: !after[i].n ? "all excluded" : aligns ? `${decimals(before[i].value)} → <b>${decimals(after[i].value)}</b>` : decimals(before[i].value),
    xref: "paper", x: 1, xanchor: "left", xshift: 4, y: i, showarrow: false,
  }));
  return {
    traces: [...traces, ...chances],
    layout: {
      height: top + 46 + (named ? stimuli.length * Math.max(14 + 8 * methods.length, Math.min(56, 240 / stimuli.length)) : 250),
      margin: { l: left, r: right, t: top, b: 46 },
      xaxis: named ? scale : axis({ showgrid: false, range: [0, stimuli.length + 1] }, "Stimuli, ranked by accuracy"),
      yaxis: named ? axis(labelAxis(labels)) : scale,
      annotations,
      shapes: (named ? stimuli.slice(1) : []).map((_, i) => ({
        type: "line", xref: "paper", x0: 0, x1: 1, y0: i + 0.5, y1: i + 0.5, layer: "below", line: { color: "#d9dee4", width: 1 },
      })),
    },
  };
}
