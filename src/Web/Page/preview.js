// The first rows of the files, with what each column was taken for, and the curves that came of them.
import { giveRole } from "./choices.js";

const stimulusList = /** @type {HTMLSelectElement} */ (byId("stimulus"));

/** @type {CurvePreview[]} */
let stimuli = [];

/**
 * @param {FilePreview} file
 * @param {Column} column
 * @param {number} index
 */
function roleList(file, column, index) {
  const withoutRole = file.summary ? "not used" : "choose...";
  const select = element("select", { id: `role-${file.role}-${index + 1}`, ariaLabel: `Role of the ${file.role}' column ${column.label || index + 1}` },
    new Option(column.role ? "automatic" : withoutRole, ""), ...file.roles.map(role => new Option(role)));
  select.value = column.role ?? "";
  select.onchange = () => giveRole(file, column, select.value);
  return select;
}

/** @param {FilePreview} file */
function filePreview(file) {
  const others = file.file_count > 1 ? `, and ${counted(file.file_count - 1, "more file")}` : "";
  const cut = file.column_count > file.columns.length ? ` These are the first ${file.columns.length} of ${file.column_count} columns.` : "";
  const layout = file.summary ? `Read as ${file.summary.shape}. ${file.summary.sources.join("; ").replace(/^./, letter => letter.toUpperCase())}.` : "";
  const head = [file.columns.map((column, index) => roleList(file, column, index)), file.columns.map(({ label }, index) => label || `(column ${index + 1})`)];
  return element("div", "",
    element("h3", "", file.role === "targets" ? "Targets" : "Perceivers"),
    element("p", "note", file.path + others),
    element("div", "table", tableOf(head, file.rows)),
    element("p", "note", layout + cut));
}

/**
 * @param {Curve} curve
 * @param {object} line
 */
function trace({ name, times_seconds, values }, line) {
  // plotly.js would take tags and entities in a name for markup.
  const hovertext = name.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return { x: times_seconds, y: values, mode: "lines", line, hoverinfo: "text", hovertext };
}

function plot() {
  const { target, perceivers, perceiver_count } = stimuli[stimulusList.selectedIndex];
  const who = perceivers.length < perceiver_count ? `the first ${perceivers.length} of ${perceiver_count}` : "the";
  byId("caption").textContent = `${target.values.length > 0 ? "Black: the target. " : ""}Blue: ${who} perceivers' ratings. Long curves are thinned. `
    + "Check that the time axis fits the length of your stimulus, and the ratings your scale.";
  const axis = { type: "linear", fixedrange: true, showline: true, linecolor: "#9aa5b1", gridcolor: "#edf0f3", zeroline: false };
  const layout = {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1f2933" },
    margin: { l: 56, r: 8, t: 4, b: 42 },
    showlegend: false,
    hovermode: "closest",
    xaxis: { ...axis, title: { text: "Time (s)" } },
    yaxis: { ...axis, title: { text: "Rating" } },
  };
  const traces = [...perceivers.map(curve => trace(curve, { color: "rgba(29, 92, 138, 0.35)", width: 1 })), trace(target, { color: "#111111", width: 2.5 })];
  Plotly.react(byId("plot"), traces, layout, { displayModeBar: false, responsive: true });
}

/**
 * @param {FilePreview[]} files
 * @param {CurvePreview[]} curves
 */
export function showPreview(files, curves) {
  const focused = document.activeElement?.id ?? "";
  byId("previews").replaceChildren(...files.map(filePreview));
  document.getElementById(focused)?.focus({ preventScroll: true });

  const shown = stimuli[stimulusList.selectedIndex]?.stimulus;
  stimuli = curves;
  stimulusList.replaceChildren(...curves.map(({ stimulus }) => new Option(stimulus, "", false, stimulus === shown)));
  stimulusList.onchange = plot;
  byId("curves").hidden = curves.length === 0;
  if (curves.length > 0) {
    plot();
  }
}
