// @ts-check
// How each method looks in every figure.

/**
 * By name, in their usual order. main.js fills it from the page's data.
 * @type {Record<Method, MethodLook>}
 */
const METHODS = {};

const INK = "#1f2933";
const MUTED = "#616e7c";
const GUIDE = { color: "#7b8794", width: 1, dash: "dash" };

/**
 * The methods among these rows, in their usual order.
 * @param {Setting[]} rows
 */
function methodsIn(rows) {
  return Object.keys(METHODS).filter(method => rows.some(row => row.method === method));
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
