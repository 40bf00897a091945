// @ts-check
// The kinds of figure that stimuli and groups of stimuli share.

/**
 * The rows that one panel draws.
 * @template Row
 * @typedef {{title: string, rows: Row[]}} PanelRows
 */

/**
 * @param {Method[]} methods
 * @param {string} xTitle
 * @param {PanelRows<Setting>[]} panels
 * @returns {PanelDesign}
 */
function rowPerMethod(methods, xTitle, panels) {
  return { xTitle, yLabels: methods.map(method => METHODS[method].label), nu: nusIn(panels.flatMap(panel => panel.rows))[0] };
}

/**
 * @param {number} width
 * @param {PanelRows<Summary>[]} panels
 * @param {Method[]} methods
 * @param {string} xTitle
 */
function boxPlot(width, panels, methods, xTitle) {
  return panelPlot(width, { ...rowPerMethod(methods, xTitle, panels), x: { rangemode: "tozero" } }, panels.map(({ title, rows }) => ({
    title,
    traces: rows.filter(row => row.box.length > 0 && methods.includes(row.method)).flatMap(row => {
      const [least, lowWhisker, q1, median, q3, highWhisker, most] = row.box;
      const y = methods.indexOf(row.method);
      const { colour } = METHODS[row.method];
      const quartiles = [settingLabel(row), `median ${significant(median)}`, `quartiles ${significant(q1)} to ${significant(q3)}`, `n = ${whole(row.n)}`];
      return [
        {
          type: "box", orientation: "h", y: [y], q1: [q1], median: [median], q3: [q3], lowerfence: [lowWhisker], upperfence: [highWhisker],
          width: 0.6, line: { color: colour, width: 1.5 }, fillcolor: tint(row.method, 0.25), hoverinfo: "skip",
        },
        {
          mode: "markers", x: [least, median, most], y: [y, y, y],
          marker: { color: colour, size: 5, opacity: [Number(least < lowWhisker), 0, Number(most > highWhisker)] },
          ...hover([[`lowest ${significant(least)}`], quartiles, [`highest ${significant(most)}`]]),
        },
      ];
    }),
  })));
}

/**
 * @param {Interval[]} rows
 * @param {Method} method
 */
function errorBars(rows, method) {
  return {
    array: rows.map(({ value, high }) => (value === null || high === null ? null : high - value)),
    arrayminus: rows.map(({ value, low }) => (value === null || low === null ? null : value - low)),
    color: METHODS[method].colour, thickness: 1.5, width: 3,
  };
}

/** @param {Omit<Estimate, "measure">} row */
function estimateLines(row) {
  const p = row.p === null || row.p === undefined ? "" : `, ${pText(row.p)}`;
  const interval = row.low === null ? "" : ` (95% interval ${significant(row.low)} to ${significant(row.high)})`;
  return [settingLabel(row), significant(row.value) + interval, `n = ${whole(row.n)}${p}`];
}

/**
 * @param {number} width
 * @param {PanelRows<Estimate>[]} panels
 * @param {Method[]} methods
 * @param {string} xTitle
 */
function intervalPlot(width, panels, methods, xTitle) {
  const [low, high] = extent([0, ...panels.flatMap(panel => panel.rows).flatMap(row => [row.value, row.low, row.high])]);
  const pad = 0.08 * (high - low) || 1;
  return panelPlot(width, { ...rowPerMethod(methods, xTitle, panels), x: { ...ZERO_LINE, range: [low - pad, high + pad] } }, panels.map(({ title, rows }) => ({
    title,
    traces: rows.filter(row => row.value !== null).map(row => ({
      ...methodStyle(row.method, 7), mode: "markers", x: [row.value], y: [methods.indexOf(row.method)],
      error_x: errorBars([row], row.method), ...hover([estimateLines(row)]),
    })),
  })));
}

/** @typedef {{label: string, method: Method, value: Maybe, low: Maybe, high: Maybe, lines: string[]}} LabelledEstimate */

/**
 * A named row for each estimate, with its interval, and its value at the right.
 * @param {number} width
 * @param {LabelledEstimate[]} rows
 * @param {string} xTitle
 * @param {Attributes} [x]
 * @returns {Plot}
 */
function labelledPlot(width, rows, xTitle, x = {}) {
  const labels = rows.map(row => shortened(row.label, 0.4 * width));
  const left = 16 + 7.2 * Math.max(0, ...labels.map(label => label.length));
  return {
    traces: rows.map((row, i) => ({
      ...methodStyle(row.method, 9), mode: "markers", x: [row.value], y: [i], ...hover([[row.label, ...row.lines]]), error_x: errorBars([row], row.method),
    })),
    layout: {
      width: Math.min(width, left + 620), height: 56 + rows.length * (rows.length > 4 ? 28 : 40), margin: { l: left, r: 48, t: 8, b: 48 }, showlegend: false,
      xaxis: axis({ nticks: 6, ...x }, xTitle),
      yaxis: axis(labelAxis(labels)),
      annotations: rows.map((row, i) => ({ text: decimals(row.value), xref: "paper", x: 1, xanchor: "left", xshift: 6, y: i, showarrow: false })),
    },
  };
}

/**
 * Each perceiver's value after alignment against their value before.
 * @param {number} width
 * @param {{scope: Scope, before: number[], after: {setting: Setting, values: number[]}[]}[]} panels
 * @param {string} quantity
 */
function beforeAfterPlot(width, panels, quantity) {
  const [low, high] = extent(panels.flatMap(({ before, after }) => [...before, ...after.flatMap(({ values }) => values)]));
  const pad = 0.05 * (high - low) || 0.05;
  const range = Number.isFinite(low) ? [low - pad, high + pad] : [0, 1];
  const design = { xTitle: `Unaligned ${quantity}`, yTitle: `Aligned ${quantity}`, x: { range }, y: { range } };
  return panelPlot(width, design, panels.map(({ scope, before, after }) => ({
    title: scope.name,
    traces: !before.some(Number.isFinite) ? [] : [
      { mode: "lines", x: range, y: range, line: GUIDE, hoverinfo: "skip" },
      ...after.map(({ setting, values }) => ({
        ...methodStyle(setting.method, before.length > 40 ? 5 : 8), name: settingLabel(setting), mode: "markers", x: before, y: values, opacity: 0.75,
        ...hover(values.map((value, i) => [scope.dotNames[i], `Unaligned: ${significant(before[i])}`, `${settingLabel(setting)}: ${significant(value)}`])),
      })),
    ],
  })));
}

/**
 * The lower triangle of the methods' correlation matrix.
 * @param {number} width
 * @param {PanelRows<Correlation>[]} panels
 * @param {Method[]} methods
 */
function correlationPlot(width, panels, methods) {
  const [down, across] = [methods.slice(1), methods.slice(0, -1)];
  const columns = labelAxis(across.map(method => METHODS[method].label));
  const design = {
    ...rowPerMethod(down, "", panels), leastWidth: 200, footHeight: 70,
    x: { ...columns, range: [-0.5, across.length - 0.5], tickangle: -35, showline: false }, y: { showline: false },
  };
  return panelPlot(width, design, panels.map(({ title, rows }) => {
    const z = down.map(other => across.map(method => rows.find(row => row.method === method && row.other === other)?.value ?? null));
    return {
      title,
      traces: rows.length === 0 ? [] : [
        {
          type: "heatmap", z, zmin: -1, zmax: 1, xgap: 2, ygap: 2, showscale: false, hoverinfo: "skip",
          colorscale: [[0, "#d9a066"], [0.5, "#f7f8fa"], [0.75, "#dfe6ee"], [1, "#93abc7"]],
        },
        {
          mode: "text", x: rows.map(row => across.indexOf(row.method)), y: rows.map(row => down.indexOf(row.other)), text: rows.map(row => decimals(row.value)),
          ...hover(rows.map(row => [`${METHODS[row.method].label} and ${METHODS[row.other].label}`, `correlation ${decimals(row.value, 3)}`])),
        },
      ],
    };
  }));
}
