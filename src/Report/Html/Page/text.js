// @ts-check
// Numbers and users' names as they are shown.

/**
 * Makes text safe for plotly.js, which reads its labels as a kind of HTML. No label is ever put in a template.
 * @param {string} text
 */
function plotText(text) {
  return text
    .replace(/[\u0000-\u001f\ufffe\uffff]/g, " ")
    // Export decodes entities once more, so a word joiner keeps whatever looks like one from being one.
    .replace(/&(?=#?\w+;)/g, "&\u2060")
    .replace(/&/g, "&amp;")
    .replace(/</g, "&lt;")
    .replace(/>/g, "&gt;");
}

/**
 * A name cut in the middle to about this width, since names often differ only at their ends.
 * @param {string} name
 * @param {number} pixels
 */
function shortened(name, pixels) {
  const letters = [...name];
  const most = Math.max(8, Math.floor(pixels / 7.2));
  const half = Math.floor((most - 1) / 2);
  return letters.length <= most ? name : `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
}

/**
 * @param {Maybe | undefined} value
 * @param {number} digits
 */
function decimals(value, digits = 2) {
  return value === null || value === undefined || Number.isNaN(value) ? "–" : value.toFixed(digits).replace(/^-(?=[0.]+$)/, "").replace("-", "−");
}

/**
 * Three significant digits, for values whose scale is the user's.
 * @param {Maybe} value
 */
function significant(value) {
  return value === null ? "–" : String(Number(value.toPrecision(3))).replace("-", "−");
}

/** @param {Maybe} share */
function percent(share) {
  return share === null ? "–" : `${decimals(100 * share, 0)}%`;
}

/** @param {number} p */
function pText(p) {
  return p < 0.001 ? "p < 0.001" : `p = ${decimals(p, 3)}`;
}

/** @param {string} text */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string[]} items */
function listed(items) {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}`;
}

/** @param {Rater} rater */
function raterName({ perceiver, session }) {
  return session === null ? perceiver : `${perceiver}, ${session}`;
}

/**
 * @param {{low: Maybe, high: Maybe}} interval
 * @param {number} digits
 */
function intervalText({ low, high }, digits = 2) {
  return low === null ? "–" : `${decimals(low, digits)} to ${decimals(high, digits)}`;
}

/**
 * A trace's hover labels, from the plain lines of each.
 * @param {string[][]} labels
 */
function hover(labels) {
  return { hoverinfo: "text", hovertext: labels.map(lines => lines.map(plotText).join("<br>")) };
}
