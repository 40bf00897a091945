// @ts-check
// The explorer's choices and read-out. pair-plot.js draws its figure.

/** @typedef {{holds: (rater: Rater) => boolean, open: (rater: Rater) => void}} Explorer */

/**
 * @param {StudyView} view
 * @returns {Explorer}
 */
function showExplorer(view) {
  const { stimuli } = view.study;
  const first = rowsOf(view.study.accuracy).find(row => row.n > 0)?.scope ?? 0;
  const stimulusChoice = addChoice("curves", "Stimulus", stimuli.map(stimulus => stimulus.name), first);
  const perceiverChoice = addChoice("curves", "Perceiver", []);
  const methodChoice = addChoice("curves", "Method", view.methods.map(method => METHODS[method].label), view.methods.indexOf(view.headline));
  const nuChoice = view.nuChoice && addChoice("curves", "Lag limit ν", view.nuLabels(), view.nuChoice.selectedIndex);

  // This list is the toolbar's, repeated where the reader looks for it, so it passes each choice on.
  nuChoice?.parentElement?.addEventListener("change", event => {
    event.stopPropagation();
    if (view.nuChoice) {
      view.nuChoice.selectedIndex = nuChoice.selectedIndex;
      refreshWithin(document.body);
    }
  }, { capture: true });

  /** @param {number} by */
  function step(by) {
    perceiverChoice.selectedIndex = (perceiverChoice.selectedIndex + by + perceiverChoice.length) % perceiverChoice.length;
    refreshWithin(byId("curves"));
  }
  const steps = element("span", "steps", button("Previous", () => step(-1)), button("Next", () => step(1)));
  perceiverChoice.parentElement?.before(steps);
  steps.prepend(perceiverChoice.parentElement ?? "");

  /** @type {Pair[]} */
  let offered = [];
  function chosen() {
    const stimulus = stimuli[stimulusChoice.selectedIndex];
    const pairs = rowsOf(stimulus.pairs);
    if (pairs !== offered) {
      const same = pairs.findIndex(pair => offered.length > 0 && raterKey(pair) === raterKey(offered[perceiverChoice.selectedIndex]));
      offer(perceiverChoice, pairs.map(pair => pairLabel(pair, view.study.headline)), same >= 0 ? same : typicalPair(pairs, view.study.headline));
      offered = pairs;
    }
    const index = view.settingIndex(view.methods[methodChoice.selectedIndex]);
    const pair = pairs[perceiverChoice.selectedIndex];
    return { stimulus, pair, setting: view.settings[index], alignment: pair.alignments[index] };
  }

  onRefresh("curves", () => {
    const { stimulus, pair, setting, alignment } = chosen();
    if (nuChoice && view.nuChoice) {
      nuChoice.selectedIndex = view.nuChoice.selectedIndex;
      nuChoice.disabled = setting.nu === null;
    }
    showFacts("readout", pairFacts(pair, setting, alignment));
    const exclusion = rowsOf(view.study.exclusions).find(({ status }) => status === alignment[0]);
    byId("pair-status").textContent = exclusion ? `This pair is left out of the statistics because ${exclusion.reason}.` : "";
    byId("pair-note").textContent = explorerNote(view, stimulus, pair);
  });
  addFigure("curves", width => pairPlot(width, chosen(), view.study.consensus));

  const held = stimuli.map(stimulus => new Map(rowsOf(stimulus.pairs).map((pair, place) => [raterKey(pair), place])));
  return {
    holds(rater) {
      const key = raterKey(rater);
      return held.some(places => places.has(key));
    },
    open(rater) {
      const key = raterKey(rater);
      if (!held[stimulusChoice.selectedIndex].has(key)) {
        stimulusChoice.selectedIndex = held.findIndex(places => places.has(key));
        chosen();
      }
      perceiverChoice.selectedIndex = held[stimulusChoice.selectedIndex].get(key) ?? 0;
      refreshWithin(byId("curves"));
      perceiverChoice.focus({ preventScroll: true });
      byId("curves").scrollIntoView();
    },
  };
}

/** @param {Rater} rater */
function raterKey({ perceiver, session }) {
  return JSON.stringify([perceiver, session]);
}

/**
 * @param {Pair} pair
 * @param {number} headline
 */
function pairLabel(pair, headline) {
  const remark = pair.alignments[headline][0] === "ok" ? pair.distinction : "excluded";
  return remark ? `${raterName(pair)} (${remark})` : raterName(pair);
}

/**
 * The index of the pair with the median accuracy, so that the page opens with neither a flattering case nor a poor one.
 * @param {Pair[]} pairs
 * @param {number} headline
 */
function typicalPair(pairs, headline) {
  const ranked = pairs.filter(pair => pair.alignments[headline][0] === "ok")
    .sort((a, b) => Number(a.alignments[headline][1]) - Number(b.alignments[headline][1]));
  return Math.max(0, pairs.indexOf(ranked[Math.floor(ranked.length / 2)]));
}

/**
 * @param {Pair} pair
 * @param {Setting} setting
 * @param {Alignment} alignment
 */
function pairFacts(pair, setting, [, r, phase, meanLag, maxLag, , chanceR, chanceP, evidence]) {
  /** @type {[string, string][]} */
  const facts = r === undefined ? [] : [["Unaligned r", decimals(pair.unalignedR, 3)]];
  if (r !== undefined && setting.method !== "none") {
    facts.push(["Aligned r", decimals(r, 3)], ["Mean lag", `${decimals(meanLag)} s`], ["Largest lag", `${decimals(maxLag)} s`]);
    facts.push(["Phase distance", `${decimals(phase, 3)} rad`]);
  }
  if (typeof evidence === "number") {
    facts.push(["Evidence of following", `${decimals(evidence, 1)} (${evidence > 1 ? "strong" : evidence > 0 ? "weak" : "none"})`]);
  }
  if (typeof chanceP === "number") {
    facts.push(["Chance r", decimals(chanceR, 3)], ["p against chance", significant(chanceP)]);
  }
  return facts;
}

/**
 * @param {StudyView} view
 * @param {Stimulus} stimulus
 * @param {Pair} pair
 */
function explorerNote(view, stimulus, pair) {
  const held = rowsOf(stimulus.pairs).length;
  const points = pair.observed ? valuesOf(pair.observed).length : stimulus.gridCount;
  const basis = settingLabel(view.settings[view.study.headline]);
  return (held < stimulus.pairCount
    ? `The list is a sample of ${whole(held)} of this stimulus’s ${whole(stimulus.pairCount)} ratings: `
      + `the extremes (${basis}) and an even spread of the rest.`
    : `The list has every perceiver of this stimulus, with the extremes marked (${basis}).`)
    + (points < stimulus.gridCount
      ? ` The curves are thinned to ${whole(points)} of their ${whole(stimulus.gridCount)} points; the numbers are from all of them.`
      : "");
}
