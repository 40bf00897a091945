// @ts-check
// The first screen of a study.

const MOST_NAMED_STIMULI = 14;
const MOST_NAMED_PAIRS = 3;

/**
 * @param {StudyView} view
 * @param {boolean} synthetic
 */
function showOverview({ study, nus, stimuli }, synthetic) {
  byId("subtitle").textContent = `${counted(study.perceiverCount, "perceiver")} rated ${counted(study.stimulusCount, "stimulus", "stimuli")}`
    + (study.sessionCount > 1 ? ` in ${whole(study.sessionCount)} sessions, which the means average. ` : ". ")
    + `Accuracy is the correlation (r) of a perceiver’s moment-to-moment rating with `
    + (study.consensus ? "the mean rating of the other perceivers." : "the target’s own.")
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

/** @typedef {{name: string, before: Estimate, after: Estimate | undefined, chance: Maybe | undefined, all: Estimate[]}} StimulusAccuracy */

/**
 * @param {StudyView} view
 * @returns {StimulusAccuracy[]}
 */
function accuracyByStimulus(view) {
  const summaries = rowsOf(view.study.summaries).filter(row => row.measure === "r" && view.applies(row));
  const chances = rowsOf(view.study.chance).filter(row => row.method === view.headline && view.applies(row));
  return view.study.stimuli.map(({ name, unaligned: [n, value, margin] }, scope) => {
    const all = summaries.filter(row => row.scope === scope);
    const [low, high] = value === null || margin === null ? [null, null] : [value - margin, value + margin];
    return {
      name,
      all,
      before: all.find(row => row.method === "none") ?? { scope, method: "none", nu: null, measure: "r", n, value, low, high },
      after: all.find(row => row.method === view.headline),
      chance: chances.find(row => row.scope === scope)?.chanceR,
    };
  });
}

/** @param {StudyView} view */
function showAccuracy(view) {
  const aligns = view.aligning.length > 0;
  if (!aligns) {
    byId("accuracy-title").textContent = "Accuracy by stimulus";
  }
  const key = view.study.stimuli.length <= MOST_NAMED_STIMULI ? ", with 95% confidence intervals" : "; point at one to see its stimulus";
  byId("accuracy-key").textContent = `Plain means over perceivers${key}. The answer above averages through Fisher’s z, which usually gives more.`;
  byId("inflation").textContent = !aligns ? "" : view.study.hasChance
    ? "Alignment can raise r even for unrelated ratings; the crosses show what those reach."
    : "Alignment can raise r even for unrelated ratings, so a rise is not in itself evidence of empathy.";
  onRefresh("accuracy", () => {
    const stimuli = accuracyByStimulus(view);
    showTable("means", ["Stimulus", "Perceivers", ...view.methods.map(method => METHODS[method].label)], stimuli.map(({ name, all }) => [
      name,
      distinct(extent(all.map(row => row.n))).map(whole).join(" to "),
      ...view.methods.map(method => decimals(all.find(row => row.method === method)?.value, 3)),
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
  const stimuli = named ? all : all.filter(stimulus => stimulus.after?.n).sort((a, b) => Number(a.after?.value) - Number(b.after?.value));
  const aligns = view.headline !== "none";
  /** @type {(places: Maybe[], values: (Maybe | undefined)[]) => Attributes} */
  const at = (places, values) => (named ? { x: values, y: places } : { x: places.map(place => place === null ? null : place + 1), y: values });
  /** @type {(rows: Estimate[], method: Method, name: string, by: number) => Attributes} */
  const dots = (rows, method, name, by) => ({
    ...methodStyle(method, named ? 10 : 6), name, mode: "markers", showlegend: true,
    ...at(rows.map((_, i) => i + (named && aligns ? by : 0)), rows.map(row => row.value)),
    ...(named && { error_x: errorBars(rows, method) }),
    ...hover(rows.map((row, i) => [stimuli[i].name, ...estimateLines(row)])),
  });
  const before = stimuli.map(stimulus => stimulus.before);
  const after = stimuli.map(stimulus => stimulus.after ?? stimulus.before);
  const aligning = view.mainMethods.filter(method => method !== "none");
  const shift = aligning.length > 1 ? 0.25 : 0.15;
  const traces = [dots(before, "none", aligns ? "Before alignment" : "Unaligned", -shift)];
  for (const method of aligning) {
    const rows = stimuli.map(stimulus => stimulus.all.find(row => row.method === method) ?? stimulus.before);
    traces.push(dots(rows, method, `After (${settingLabel(view.setting(method))})`, method === view.headline ? shift : 0));
  }
  if (view.study.hasChance) {
    traces.push({
      name: "Chance level", mode: "markers", showlegend: true,
      marker: { symbol: "x-thin", size: 8, line: { width: 1.5, color: METHODS[view.headline].colour } },
      ...at(stimuli.map((_, i) => i + (named && aligns ? shift : 0)), stimuli.map(stimulus => stimulus.chance)),
      ...hover(stimuli.map(({ name, chance }) => [name, `Chance level ${decimals(chance, 3)}`])),
    });
  }

  const [low] = extent([0, ...before.concat(after, stimuli.flatMap(stimulus => stimulus.all.filter(row => aligning.includes(row.method))))
    .map(row => Math.max(-1, (named ? row.low : null) ?? row.value ?? 0)),
    ...stimuli.map(stimulus => stimulus.chance ?? null)]);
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
    traces,
    layout: {
      height: top + 46 + (named ? stimuli.length * Math.max(22 + 8 * aligning.length, Math.min(56, 240 / stimuli.length)) : 250),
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
