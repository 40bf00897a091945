// @ts-check
// The explorer's choices and read-out. pair-plot.js draws its figure.

/** @param {StudyView} view */
function showExplorer(view) {
  const { stimuli } = view.study;
  const first = Math.max(0, stimuli.findIndex(stimulus => stimulus.unaligned[0] > 0));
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
  let listed = [];
  function chosen() {
    const stimulus = stimuli[stimulusChoice.selectedIndex];
    const pairs = rowsOf(stimulus.pairs);
    if (pairs !== listed) {
      const same = pairs.findIndex(pair => pair.perceiver === listed[perceiverChoice.selectedIndex]?.perceiver);
      offer(perceiverChoice, pairs.map(pair => pairLabel(pair, view.study.headline)), same >= 0 ? same : typicalPair(pairs, view.study.headline));
      listed = pairs;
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
}

/**
 * @param {Pair} pair
 * @param {number} headline
 */
function pairLabel({ perceiver, distinction, alignments }, headline) {
  const remark = alignments[headline][0] === "ok" ? distinction : "excluded";
  return remark ? `${perceiver} (${remark})` : perceiver;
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
function pairFacts(pair, setting, [, r, phase, meanLag, maxLag, , chanceR, chanceP]) {
  /** @type {[string, string][]} */
  const facts = r === undefined ? [] : [["Unaligned r", decimals(pair.unalignedR, 3)]];
  if (r !== undefined && setting.method !== "none") {
    facts.push(["Aligned r", decimals(r, 3)], ["Mean lag", `${decimals(meanLag)} s`], ["Largest lag", `${decimals(maxLag)} s`]);
    facts.push(["Phase distance", `${decimals(phase, 3)} rad`]);
  }
  if (chanceP !== undefined) {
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
    ? `The list is a sample of ${whole(held)} of this stimulus’s ${whole(stimulus.pairCount)} perceivers: `
      + `the extremes (${basis}) and an even spread of the rest.`
    : `The list has every perceiver of this stimulus, with the extremes marked (${basis}).`)
    + (points < stimulus.gridCount
      ? ` The curves are thinned to ${whole(points)} of their ${whole(stimulus.gridCount)} points; the numbers are from all of them.`
      : "");
}
