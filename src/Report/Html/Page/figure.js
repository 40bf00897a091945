// @ts-check
// Figures are laid out at once, so that the page does not jump, and drawn only when they come into view.

const FONT = '-apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

/** @type {{owner: HTMLElement, refresh: () => void}[]} */
const refreshers = [];

/**
 * Runs `refresh` once the page is built, and whenever the page's width or a choice that bears on this element changes.
 * @param {string} id
 * @param {() => void} refresh
 */
function onRefresh(id, refresh) {
  refreshers.push({ owner: byId(id), refresh });
}

/** @param {HTMLElement} part */
function refreshWithin(part) {
  refreshers.filter(({ owner }) => part.contains(owner)).forEach(({ refresh }) => refresh());
}

/**
 * @param {string} id A figure element, and the name of its download.
 * @param {(width: number) => Plot} build
 */
function addFigure(id, build) {
  const canvas = element("div", "plot");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", byId(id).querySelector("h3")?.textContent ?? "");
  byId(id).querySelector("figcaption")?.before(canvas);
  /** @type {Plot | null} */
  let waiting = null;
  let inView = false;

  async function draw() {
    const plot = waiting;
    waiting = null;
    if (plot) {
      await Plotly.react(canvas, plot.traces, { ...commonLayout(), ...plot.layout }, { displayModeBar: false, showTips: false, doubleClick: "autosize" });
      canvas.setAttribute("aria-busy", String(waiting !== null));
    }
  }

  onRefresh(id, () => {
    waiting = build(canvas.clientWidth);
    waiting.layout.width ??= canvas.clientWidth;
    canvas.setAttribute("aria-busy", "true");
    canvas.style.height = `${waiting.layout.height}px`;
    if (inView) {
      draw();
    }
  });
  new IntersectionObserver(entries => {
    inView = entries[entries.length - 1].isIntersecting;
    if (inView) {
      draw();
    }
  }, { rootMargin: "200px" }).observe(canvas);
  addEventListener("beforeprint", draw);
  byId(id).querySelector("header")?.append(button("Download SVG", () => draw().then(() => download(canvas, id))));
}

/**
 * @param {HTMLElement} canvas
 * @param {string} name
 */
async function download(canvas, name) {
  const svg = await Plotly.toImage(canvas, { format: "svg", imageDataOnly: true, width: null, height: null });
  const link = element("a", "");
  link.href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  link.download = `empalign-${name}.svg`;
  link.click();
}

function commonLayout() {
  return {
    font: { family: FONT, size: 12, color: INK },
    hovermode: "closest",
    hoverlabel: { bgcolor: "#ffffff", bordercolor: "#9aa5b1", align: "left", font: { family: FONT, color: INK } },
    dragmode: false,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", tracegroupgap: 0 },
  };
}

/**
 * Axes are always numeric, so that no name is taken for a number or a date.
 * @param {Attributes} attributes
 * @param {string} [title]
 */
function axis(attributes, title) {
  return {
    type: "linear",
    fixedrange: true,
    showline: true,
    linecolor: "#9aa5b1",
    gridcolor: "#edf0f3",
    zeroline: false,
    ticks: "outside",
    ticklen: 3,
    tickcolor: "#9aa5b1",
    tickangle: 0,
    exponentformat: "e",
    title: { text: title ?? "", font: { size: 12 }, standoff: 6 },
    ...attributes,
  };
}

/**
 * An axis with these labels at 0, 1, 2 and so on, from the top down.
 * @param {string[]} labels
 */
function labelAxis(labels) {
  return {
    tickvals: labels.map((_, i) => i), ticktext: labels.map(plotText), range: [labels.length - 0.5, -0.5],
    showgrid: false, ticklen: 5, tickcolor: "#ffffff",
  };
}

const ZERO_LINE = { zeroline: true, zerolinecolor: "#7b8794", zerolinewidth: 1 };

/**
 * The room that a legend of these traces needs above a plot. Once it wraps, its columns are all as wide as the widest.
 * @param {Attributes[]} traces
 * @param {number} width
 */
function legendHeight(traces, width) {
  const widths = traces.filter(trace => trace.showlegend).map(trace => 46 + 6.4 * String(trace.name).length);
  const fits = widths.reduce((a, b) => a + b, 0) < width;
  return widths.length === 0 ? 4 : 16 + 20 * (fits ? 1 : Math.ceil(widths.length / Math.max(1, Math.floor(width / Math.max(...widths)))));
}
