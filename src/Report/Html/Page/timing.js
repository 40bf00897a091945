// @ts-check
// Each perceiver's lag, and the group's through each stimulus.

/** @param {StudyView} view */
function showTiming(view) {
  if (view.aligning.length === 0) {
    leaveOut("timing", "Give `--timing`.");
    return;
  }

  for (const whom of document.querySelectorAll(".whom")) {
    whom.textContent = view.study.consensus ? "the others" : "the target";
  }
  if (view.study.timing.some(timing => timing.lagCount > 0)) {
    showPerceiverLags(view);
  } else {
    leaveOut("perceiver-lags", view.timing ? "Nobody can be seen to follow the targets, so nobody has a lag." : "Give `--timing`.");
  }
  showGroupLag(view);
}

/** @param {StudyView} view */
function showPerceiverLags(view) {
  addFigure("perceiver-lags", width => {
    const lags = view.timing ? rowsOf(view.timing.inOrder) : [];
    const { firstSessions: sessions, sessionCount } = view.study;
    const panels = sessionCount > 1 && sessionCount === sessions.length
      ? sessions.map(session => ({ title: session, lags: lags.filter(lag => lag.session === session) }))
      : [{ title: settingLabel(view.setting(view.methods.find(method => METHODS[method].givesTiming) ?? view.headline)), lags }];
    const design = {
      xTitle: "Perceivers, from the quickest to the slowest", yTitle: "Lag (s)", ownX: true, height: 260, leastWidth: 380, mostWidth: width,
      x: { showticklabels: false, showgrid: false, ticks: "" }, y: { ...ZERO_LINE, rangemode: "tozero" },
    };
    return panelPlot(width, design, panels.map(panel => ({ title: panel.title, traces: rankedLagTraces(panel.lags, view.study.doubts) })));
  });
  const sampled = view.study.timing.find(timing => rowsOf(timing.inOrder).length < timing.lagCount);
  if (sampled) {
    addNote("perceiver-lags", `These are ${rowsOf(sampled.inOrder).length} evenly spaced ranks; perceiver_timing.csv has everyone.`);
  }
}

/**
 * @param {(Rater & Lag)[]} lags Rising.
 * @param {string[]} doubts
 */
function rankedLagTraces(lags, doubts) {
  const ranked = lags.map((lag, rank) => ({ ...lag, rank }));
  const kinds = [
    { name: "Lag", colour: METHODS.bayes.colour, symbol: "circle", own: ranked.filter(lag => lag.doubt === 0) },
    { name: "In doubt", colour: "#8793a0", symbol: "circle-open", own: ranked.filter(lag => lag.doubt !== 0) },
  ];
  return kinds.filter(({ own }) => own.length > 0).flatMap(({ name, colour, symbol, own }) => [
    {
      mode: "lines", x: own.flatMap(lag => [lag.rank, lag.rank, null]), y: own.flatMap(lag => [lag.low, lag.high, null]),
      line: { color: colour, width: lags.length > 200 ? 1 : 1.5 }, opacity: 0.45, hoverinfo: "skip", legendgroup: name,
    },
    {
      name, legendgroup: name, mode: "markers", x: own.map(lag => lag.rank), y: own.map(lag => lag.lag),
      marker: { color: colour, symbol, size: lags.length > 60 ? 5 : 8 },
      ...hover(own.map(lag => [raterName(lag), `${decimals(lag.lag, 1)} s (${intervalText(lag, 1)})`, doubts[lag.doubt]].filter(Boolean))),
    },
  ]);
}

/** @param {StudyView} view */
function showGroupLag(view) {
  const methodChoice = addChoice("group-lag", "Method", view.aligning.map(method => METHODS[method].label), view.aligning.indexOf(view.headline));
  onRefresh("group-lag", () => {
    byId("lag-caution").textContent = groupLagCaution(view, view.aligning[methodChoice.selectedIndex]);
  });
  addFigure("group-lag", width => panelPlot(
    width,
    { xTitle: "Time (s)", yTitle: "Lag (s)", y: { ...ZERO_LINE, rangemode: "tozero" }, ownX: true, leastWidth: 220, height: 150 },
    view.stimuli().map(({ scope }) => ({ title: scope.name, traces: lagTraces(view, scope, view.aligning[methodChoice.selectedIndex]) }))));

  const points = (/** @type {Stimulus} */ stimulus) => valuesOf(stimulus.bySetting[0][2]).length;
  const thinned = view.study.stimuli.find(stimulus => points(stimulus) < stimulus.gridCount);
  if (thinned) {
    addNote("group-lag", `Each curve is thinned to at most ${whole(points(thinned))} evenly spaced points.`);
  }
}

/**
 * @param {StudyView} view
 * @param {Method} method
 */
function groupLagCaution(view, method) {
  if (METHODS[method].givesTiming) {
    return view.timing?.nobodyFollows
      ? "Nobody can be seen to follow, so these lags mean nothing."
      : "Where the ratings hold still, each lag returns to that perceiver’s usual one.";
  }
  return METHODS[method].constantLag
    ? "This method gives each rating one delay, which is never negative."
    : "This method’s warps start and end with no lag, and are mostly noise while a rater holds still.";
}

/**
 * @param {StudyView} view
 * @param {Stimulus} stimulus
 * @param {Method} method
 */
function lagTraces(view, stimulus, method) {
  const index = view.settingIndex(method);
  const [, count, meanLag, sdLag] = stimulus.bySetting[index];
  const [mean, sd] = [valuesOf(meanLag), valuesOf(sdLag)];
  const times = timesOf(stimulus, mean.length);
  const outline = [...mean.map((lag, i) => lag + sd[i]), ...mean.map((lag, i) => lag - sd[i]).reverse()];
  return count === 0 ? [] : [
    { x: [...times, ...[...times].reverse()], y: outline, mode: "none", fill: "toself", fillcolor: tint(method, 0.18), hoverinfo: "skip" },
    {
      ...methodStyle(method), name: settingLabel(view.settings[index]), mode: "lines", x: times, y: mean,
      hovertemplate: `at %{x:.1f} s, mean lag %{y:.2f} s<br>n = ${whole(count)}<extra></extra>`,
    },
  ];
}
