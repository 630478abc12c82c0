// @ts-check

export const EMR_UNIT = "µW/cm²";

/** @param {number} value */
export function brief(value) {
  return String(Number(value.toPrecision(4)));
}

/** @param {number} value */
export function emr(value) {
  return `${brief(value)}\u00a0${EMR_UNIT}`;
}

/**
 * A bound, rounded up so that it stays one.
 * @param {number} value
 */
export function emrAtMost(value) {
  const step = 10 ** (Math.floor(Math.log10(value)) - 3);
  return emr(value > 0 ? Math.ceil(value / step - 1e-9) * step : 0);
}

/** @param {number} fraction */
export function percent(fraction) {
  return `${Number((100 * fraction).toPrecision(3))}%`;
}

/**
 * Ends a claim such as "at most 95 µW/cm²".
 * @param {import("./types.js").BoundKind} kind
 */
export function qualifier({ statistical, confidence = 0 }) {
  return statistical
    ? `by a statistical bound (${brief(100 * confidence)}% at each place)`
    : "under the model";
}

/** @param {import("./types.js").Point} point */
export function place({ x, y }) {
  return `(${Number(x.toFixed(2))},\u00a0${Number(y.toFixed(2))})\u00a0m`;
}

/** @param {number} seconds */
export function age(seconds) {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/**
 * The sign before a reading that is only a bound.
 * @param {string | undefined} censoring
 */
export function boundSign(censoring) {
  return { "at-least": "≥", "at-most": "≤", unknown: "?" }[censoring ?? ""] ?? "";
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
