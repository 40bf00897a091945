// @ts-check
// One figure made of a small panel for each stimulus, group or condition.

/**
 * @typedef {object} PanelDesign
 * @property {string} xTitle
 * @property {string} [yTitle]
 * @property {string[]} [yLabels] Names for the rows of each panel, in place of a scale.
 * @property {Attributes} [x]
 * @property {Attributes} [y]
 * @property {number} [leastWidth] Of one panel that needs room. Without it, even a phone has two columns.
 * @property {number} [mostWidth] Of one panel.
 * @property {number} [height] Of one panel. By default it follows the width.
 * @property {boolean} [ownX] Whether each panel has its own horizontal scale.
 * @property {number} [nu] Written in the corner, so that a downloaded figure says it too.
 * @property {number} [footHeight] The room under a row of panels.
 */

/** @typedef {{title: string, traces: Attributes[]}} Panel */

const PANEL_TITLE_HEIGHT = 24;

/**
 * @param {number} width
 * @param {PanelDesign} design
 * @param {Panel[]} panels A panel with no traces says that it has nothing to show.
 * @returns {Plot}
 */
function panelPlot(width, design, panels) {
  const left = design.yLabels ? 88 : 58;
  const right = 14;
  const gap = design.ownX ? 36 : 20;
  const room = width - left - right + gap;
  const fitting = Math.max(design.leastWidth || width < 320 ? 1 : 2, Math.min(4, Math.floor(room / ((design.leastWidth ?? 180) + gap))));
  const rows = Math.ceil(panels.length / fitting);
  const columns = Math.ceil(panels.length / rows);
  const panelWidth = Math.min(design.mostWidth ?? 520, room / columns - gap);
  const panelHeight = design.height ?? (design.yLabels ? 10 + 26 * design.yLabels.length : Math.max(150, Math.min(280, panelWidth)));
  const foot = design.footHeight ?? 54;
  const rowHeight = PANEL_TITLE_HEIGHT + panelHeight + foot;
  const innerWidth = columns * (panelWidth + gap) - gap;
  const innerHeight = rows * rowHeight - foot;

  /** @type {Attributes} */
  const axes = {};
  /** @type {Attributes[]} */
  const annotations = [];
  /** @type {(text: string, x: number, y: number, more: Attributes) => void} */
  const write = (text, x, y, more) => annotations.push({ text, x, y, xref: "paper", yref: "paper", xanchor: "center", showarrow: false, ...more });
  const inLegend = new Set();
  const traces = panels.flatMap((panel, i) => {
    const [column, row, suffix] = [i % columns, Math.floor(i / columns), i === 0 ? "" : i + 1];
    const x0 = (column * (panelWidth + gap)) / innerWidth;
    const x1 = Math.min(1, x0 + panelWidth / innerWidth);
    const y1 = 1 - (row * rowHeight + PANEL_TITLE_HEIGHT) / innerHeight;
    const y0 = Math.max(0, y1 - panelHeight / innerHeight);
    axes[`xaxis${suffix}`] = axis({
      domain: [x0, x1], anchor: `y${suffix}`, matches: i > 0 && !design.ownX ? "x" : undefined, nticks: Math.max(4, Math.round(panelWidth / 50)), ...design.x,
    });
    axes[`yaxis${suffix}`] = axis({
      domain: [y0, y1], anchor: `x${suffix}`, matches: i > 0 ? "y" : undefined, showticklabels: column === 0,
      ...(design.yLabels && labelAxis(design.yLabels)), ...design.y,
    }, column === 0 ? design.yTitle : undefined);
    write(`<b>${plotText(shortened(panel.title, panelWidth + gap / 2))}</b>`, (x0 + x1) / 2, y1,
      { yanchor: "bottom", yshift: 2, hovertext: plotText(panel.title) });
    if (column === 0) {
      const filled = Math.min(columns, panels.length - i) * (panelWidth + gap) - gap;
      write(design.xTitle, filled < 300 ? 0.5 : filled / innerWidth / 2, y0, { yanchor: "top", yshift: 32 - foot, xshift: innerWidth < 300 ? -16 : 0 });
    }
    if (panel.traces.length === 0) {
      write("No values", (x0 + x1) / 2, (y0 + y1) / 2, { font: { color: MUTED } });
    }

    // An empty trace keeps the axes of an empty panel.
    return (panel.traces.length > 0 ? panel.traces : [{ x: [], y: [] }]).map(trace => {
      const showlegend = "name" in trace && !design.yLabels && !inLegend.has(trace.name);
      inLegend.add("name" in trace && trace.name);
      return { ...trace, xaxis: `x${suffix}`, yaxis: `y${suffix}`, showlegend };
    });
  });

  if (design.nu !== undefined) {
    write(`ν = ${design.nu} s`, 0, 1, { xanchor: "left", yanchor: "top", xshift: 2 - left, yshift: -2, font: { color: MUTED } });
  }

  const top = legendHeight(traces, innerWidth);
  return {
    traces,
    layout: {
      ...axes, annotations, showlegend: traces.some(trace => trace.showlegend),
      width: left + innerWidth + right, height: top + innerHeight + foot, margin: { l: left, r: right, t: top, b: foot },
    },
  };
}
