// @ts-check
// The two answers at the top of a study's page, in plain words.

/** @typedef {{figure: string, text: string, doubtful: boolean}} Answer */

/** @param {StudyView} view */
function showAnswers(view) {
  onRefresh("finding", () => {
    showAnswer("how-accurate", howAccurate(view));
    showAnswer("how-late", howLate(view));
  });
}

/**
 * @param {string} id
 * @param {Answer} answer It holds none of the user's text.
 */
function showAnswer(id, { figure, text, doubtful }) {
  const card = byId(id);
  card.classList.toggle("doubtful", doubtful);
  card.replaceChildren(card.children[0], element("p", "figure", figure), element("p", "", ...withCode(text)));
}

/**
 * @param {StudyView} view
 * @returns {Answer}
 */
function howAccurate(view) {
  /** @type {(method: Method) => Overall} */
  const under = method => rowsOf(view.study.overall)[view.settingIndex(method)];
  const overall = under(view.headline);
  if (overall.value === null) {
    return { figure: "Cannot tell", text: "No rating could be scored with this method.", doubtful: true };
  }

  const { nu } = view.setting(view.headline);
  const lags = METHODS[view.headline].constantLag ? "a fixed delay" : "lags";
  const limit = nu === null ? "any length" : `up to ${nu} s`;
  const allowance = view.headline === "none" ? "with no alignment" : `after \`${view.headline}\` allows for ${lags} of ${limit}`;
  const whose = overall.n === 1 ? "For the one perceiver" : `The mean of ${whole(overall.n)} perceivers (95% interval ${intervalText(overall)})`;
  /** @type {(method: Method) => string} */
  const compared = method => {
    const { value, chance } = under(method);
    return `${decimals(value)} ${method === "none" ? "as rated" : "by the published method"}${chance === null ? "" : ` (chance ${decimals(chance)})`}`;
  };
  const others = view.mainMethods.filter(method => method !== view.headline && under(method).value !== null).map(compared);
  const nobodyFollows = view.timing?.nobodyFollows === true;
  const sentences = [
    `${whose}, ${allowance}.`,
    overall.chance !== null && `Scored in that way, unrelated ratings reach ${decimals(overall.chance)}.`,
    overall.mayBeChance && "The perceivers cannot be shown to do better than chance.",
    !overall.mayBeChance && nobodyFollows && "Yet nobody can be seen to follow the changes, so this may come from slow trends alone.",
    others.length > 0 && `The mean is ${listed(others)}.`,
  ];
  return { figure: `r = ${decimals(overall.value)}`, text: sentences.filter(Boolean).join(" "), doubtful: overall.mayBeChance || nobodyFollows };
}

/**
 * @param {StudyView} view
 * @returns {Answer}
 */
function howLate(view) {
  const { timing, study } = view;
  if (!timing) {
    const caution = view.aligning.length > 0 ? " The other methods’ lags are a poorer guide to how late anyone is." : "";
    return { figure: "Not measured", text: `Run the study with \`--timing\` to get each perceiver’s lag.${caution}`, doubtful: false };
  }

  const [q1, median, q3] = timing.quartiles;
  if (median === null) {
    return { figure: "Cannot tell", text: whyNoLag(timing), doubtful: true };
  }

  const untold = timing.raterCount - timing.followingCount;
  const mostAreUntold = 2 * untold > timing.raterCount;
  const raters = `${whole(timing.raterCount)} ${study.sessionCount > 1 ? "perceivers’ sessions" : "perceivers"}`;
  const doubts = [
    untold > 0 && `The ratings cannot tell for ${whole(untold)} of the ${raters}${mostAreUntold ? ", so this speaks for a minority" : ""}.`,
    timing.nearLimitCount > 0 && `${counted(timing.nearLimitCount, "lag is", "lags are")} near the limit of ${timing.nu} s`
      + (timing.pressesOnLimit ? ", which may cut them short: use a larger ν." : "."),
  ];
  const { figure, text } = study.consensus ? lagAmongOthers(q1, median, q3) : lagBehindTarget(q1, median, q3);
  return { figure, text: [text, ...doubts].filter(Boolean).join(" "), doubtful: mostAreUntold || timing.pressesOnLimit };
}

/** @param {Timing} timing */
function whyNoLag(timing) {
  if (!timing.nobodyFollows) {
    return "The ratings, or the targets’, were sampled too far apart to show a lag.";
  }
  return 2 * timing.stillCount > timing.raterCount
    ? "The ratings, or the targets’, move too little to show a lag."
    : `Nobody can be seen to follow within ${timing.nu} s. The ratings may be unrelated, on another clock, or later than that.`;
}

/**
 * @param {Maybe} low
 * @param {number} median
 * @param {Maybe} high
 */
function lagBehindTarget(low, median, high) {
  const spread = low === high ? "" : ` The middle half have lags of ${intervalText({ low, high }, 1)} s.`;
  return { figure: `${decimals(Math.abs(median), 1)} s ${median <= -0.05 ? "early" : "late"}`, text: `The median perceiver, against the target.${spread}` };
}

/**
 * @param {Maybe} low
 * @param {number} median
 * @param {Maybe} high
 */
function lagAmongOthers(low, median, high) {
  return {
    figure: `${low === high ? decimals(median, 1) : intervalText({ low, high }, 1)} s`,
    text: "The middle half of the perceivers, against the others. With no target’s own rating, nothing shows how late they all are.",
  };
}
