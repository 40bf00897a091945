// @ts-check
// One pair's curves, with the lag beneath them and the warp beside them.

/**
 * @param {Stimulus} stimulus
 * @param {number[]} observed
 * @param {string | LagCurve} warp
 */
function alignedCurves(stimulus, observed, warp) {
  if (typeof warp !== "string") {
    const lag = valuesOf(warp[1]);
    const positions = lag.map((seconds, i) => Math.min(Math.max(i + seconds / stimulus.step, 0), lag.length - 1));
    return { aligned: warp[0] ? valuesOf(warp[0]) : positions.map(position => interpolate(observed, position)), lag };
  }
  const gamma = warpPositions(warp, observed.length);
  return { aligned: gamma.map(position => interpolate(observed, position)), lag: gamma.map((position, i) => (position - i) * stimulus.step) };
}

/**
 * @param {number} width
 * @param {{stimulus: Stimulus, pair: Pair, setting: Setting, alignment: Alignment}} chosen
 * @param {boolean} consensus
 * @returns {Plot}
 */
function pairPlot(width, { stimulus, pair, setting, alignment }, consensus) {
  const [target, warp] = [pair.target ?? stimulus.target, alignment[5]];
  if (!target || !pair.observed || warp === undefined) {
    return { traces: [], layout: { height: 10, xaxis: { visible: false }, yaxis: { visible: false } } };
  }

  const observed = valuesOf(pair.observed);
  const times = timesOf(stimulus, observed.length);
  const { aligned, lag } = alignedCurves(stimulus, observed, warp);
  const { colour } = METHODS[setting.method];
  /** @type {(name: string, y: number[], line: Attributes, more: Attributes) => Attributes} */
  const curve = (name, y, line, more) => ({ name, x: times, y, mode: "lines", line, hovertemplate: "%{y:.4~g}", ...more });
  const traces = [
    curve(consensus ? "Mean of others" : "Target", valuesOf(target), { color: INK, width: 2 }, { showlegend: true }),
    curve("Perceiver", observed, { color: METHODS.none.colour, width: 1.5, dash: "dot" }, { showlegend: true }),
    ...(setting.method === "none" ? [] : [curve("Aligned", aligned, { color: colour, width: 2.5 }, { showlegend: true })]),
    ...guides(setting, times[0], times[times.length - 1]),
    ...uncertainty(stimulus, setting.method, warp),
    curve("Lag", lag, { color: colour, width: 2 }, { xaxis: "x2", yaxis: "y2", showlegend: false }),
    curve("Warp", times.map((seconds, i) => seconds + lag[i]), { color: colour, width: 2 }, { xaxis: "x3", yaxis: "y3", showlegend: false }),
  ];

  const wide = width >= 760;
  const range = [times[0], times[times.length - 1]];
  // Every axis of time zooms with the first, so that a long recording's warp can be seen too.
  const time = { range, autorangeoptions: { minallowed: range[0], maxallowed: range[1] }, fixedrange: !wide, hoverformat: ".1f" };
  const left = { ...time, domain: wide ? [0, 0.62] : [0, 1] };
  const caption = `${shortened(raterName(pair), (width - 150) / 2)} on ${shortened(stimulus.name, (width - 150) / 2)}`;
  const top = legendHeight(traces, width - 70) + 22;
  return {
    traces,
    layout: {
      height: top + (wide ? 410 : 640),
      margin: { l: 56, r: 14, t: top, b: 44 },
      title: { text: `<b>${plotText(caption)}</b>: ${settingLabel(setting)}`, font: { size: 12 }, x: 0, y: 1, yanchor: "top", pad: { t: 6, l: wide ? 60 : 0 } },
      hovermode: "x unified",
      dragmode: wide && matchMedia("(hover: hover)").matches ? "zoom" : false,
      xaxis: axis({ ...left, anchor: "y", showticklabels: false }),
      yaxis: axis({ domain: wide ? [0.36, 1] : [0.66, 1] }, "Rating"),
      xaxis2: axis({ ...left, anchor: "y2", matches: "x" }, "Time (s)"),
      yaxis2: axis({ domain: wide ? [0, 0.3] : [0.47, 0.63], anchor: "x2", ...ZERO_LINE }, "Lag (s)"),
      xaxis3: axis({ ...time, domain: wide ? [0.7, 1] : [0, 1], anchor: "y3", matches: "x" }, "Target’s time t (s)"),
      yaxis3: axis({ ...time, domain: wide ? [0, 1] : [0, 0.37], anchor: "x3", matches: "x" }, "Perceiver’s time γ(t) (s)"),
    },
  };
}

/**
 * The 95% band around the lag, for a method that has one.
 * @param {Stimulus} stimulus
 * @param {Method} method
 * @param {string | LagCurve} warp
 */
function uncertainty(stimulus, method, warp) {
  if (typeof warp === "string" || !warp[2] || !warp[3]) {
    return [];
  }
  const [low, high] = [valuesOf(warp[2]), valuesOf(warp[3])];
  const times = timesOf(stimulus, low.length);
  return [{
    name: "95% band", x: [...times, ...[...times].reverse()], y: [...high, ...low.reverse()], xaxis: "x2", yaxis: "y2",
    mode: "none", fill: "toself", fillcolor: tint(method, 0.3), hoverinfo: "skip", showlegend: true,
  }];
}

/**
 * The band that ν allows, behind the lag and the warp, and the warp of a perceiver who is always on time.
 * @param {Setting} setting
 * @param {number} start
 * @param {number} end
 */
function guides({ method, nu }, start, end) {
  const diagonal = { x: [start, end], y: [start, end], mode: "lines", line: GUIDE, xaxis: "x3", yaxis: "y3", hoverinfo: "skip", showlegend: false };
  if (nu === null) {
    return [diagonal];
  }
  const early = METHODS[method].constantLag ? 0 : -nu;
  const band = { x: [start, end, end, start], mode: "none", fill: "toself", fillcolor: tint(method, 0.08), hoverinfo: "skip", legendgroup: "band" };
  return [
    { ...band, y: [early, early, nu, nu], xaxis: "x2", yaxis: "y2", name: "Lag allowed", showlegend: true },
    { ...band, y: [start + early, end + early, end + nu, start + nu], xaxis: "x3", yaxis: "y3", showlegend: false },
    diagonal,
  ];
}
