// @ts-check
// How each method looks in every figure. The colours are Okabe and Ito's, which colour-blind readers can tell apart.

/** @type {Record<Method, {label: string, colour: string, symbol: string, meaning: string}>} */
const METHODS = {
  none: { label: "Unaligned", colour: "#777777", symbol: "circle-open", meaning: "The ratings are compared as they were given." },
  fixed: { label: "Fixed delay", colour: "#56b4e9", symbol: "square", meaning: "The whole rating is shifted, by at most ν." },
  unpenalized: { label: "Unpenalized", colour: "#e69f00", symbol: "triangle-up", meaning: "Time is stretched freely, which tends to overstate accuracy." },
  l2: { label: "L2 penalty", colour: "#cc79a7", symbol: "triangle-down", meaning: "Stretching has a cost, but the lag has no limit." },
  penalized: { label: "Penalized", colour: "#009e73", symbol: "circle", meaning: "The lag may vary, up to ν. This is the published method." },
  smooth: { label: "Smooth", colour: "#0072b2", symbol: "diamond", meaning: "As penalized, and stretching has a cost too. This variant is empalign’s own." },
};

const INK = "#1f2933";
const MUTED = "#616e7c";
const GUIDE = { color: "#7b8794", width: 1, dash: "dash" };

/**
 * The methods among these rows, in their usual order.
 * @param {Setting[]} rows
 */
function methodsIn(rows) {
  return /** @type {Method[]} */ (Object.keys(METHODS)).filter(method => rows.some(row => row.method === method));
}

/**
 * The values of ν among these rows, rising.
 * @param {Setting[]} rows
 */
function nusIn(rows) {
  return distinct(rows.flatMap(row => row.nu ?? [])).sort((a, b) => a - b);
}

/** @param {Setting} setting */
function settingLabel({ method, nu }) {
  return METHODS[method].label + (nu === null ? "" : `, ν = ${nu} s`);
}

/**
 * A method's colour, see-through.
 * @param {Method} method
 * @param {number} opacity
 */
function tint(method, opacity) {
  const [red, green, blue] = [1, 3, 5].map(at => parseInt(METHODS[method].colour.slice(at, at + 2), 16));
  return `rgba(${red},${green},${blue},${opacity})`;
}

/**
 * What every trace of a method has in common.
 * @param {Method} method
 */
function methodStyle(method, size = 8) {
  const { label, colour, symbol } = METHODS[method];
  const marker = { color: colour, symbol, size: symbol.startsWith("triangle") ? 1.35 * size : size };
  return { name: label, legendgroup: method, marker, line: { color: colour, width: 2 } };
}

/** @param {Method[]} methods */
function showGlossary(methods) {
  byId("glossary").append(...methods.map(method => {
    const swatch = element("span", "swatch");
    swatch.style.background = METHODS[method].colour;
    return element("div", "", element("dt", "", swatch, `${METHODS[method].label} `, element("code", "", method)), element("dd", "", METHODS[method].meaning));
  }));
}
