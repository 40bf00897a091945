// @ts-check
// The group's lag through each stimulus.

/** @param {StudyView} view */
function showLag(view) {
  if (view.aligning.length === 0) {
    leaveOut("lag", NEEDS_ALIGNING);
    return;
  }

  const methodChoice = addChoice("group-lag", "Method", view.aligning.map(method => METHODS[method].label), view.aligning.indexOf(view.headline));
  addFigure("group-lag", width => panelPlot(
    width,
    { xTitle: "Time (s)", yTitle: "Lag (s)", y: ZERO_LINE, ownX: true, leastWidth: 380, height: 160 },
    view.stimuli().map(({ scope }) => ({ title: scope.name, traces: lagTraces(view, scope, view.aligning[methodChoice.selectedIndex]) }))));

  const points = (/** @type {Stimulus} */ stimulus) => valuesOf(stimulus.bySetting[0][2]).length;
  const thinned = view.study.stimuli.find(stimulus => points(stimulus) < stimulus.gridCount);
  if (thinned) {
    addNote("group-lag", `Each curve is thinned to at most ${whole(points(thinned))} evenly spaced points.`);
  }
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
