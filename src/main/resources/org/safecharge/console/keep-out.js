// @ts-check
// The discs round the chargers that people stay out of, and that no certificate covers.

import { svg } from "./dom.js";

/** @import { Frame } from "./frame.js" */
/** @import { Floor, Point } from "./types.js" */

let patternCount = 0;

/** @param {Floor} bench */
export function hasKeepOut(bench) {
  return bench.chargers.some((charger) => charger.keepOut > 0);
}

/**
 * Qualifies a claim about the whole floor. Empty, or with a space in front.
 * @param {Floor} bench
 */
export function outsideKeepOut(bench) {
  return hasKeepOut(bench) ? " outside the keep-out discs" : "";
}

/**
 * @param {Floor} bench
 * @param {Point} point
 * @param {number} marginM how far beyond a rim still counts
 */
export function isKeptOut(bench, { x, y }, marginM = 0) {
  return bench.chargers.some(
    (charger) =>
      charger.keepOut > 0 && Math.hypot(x - charger.x, y - charger.y) < charger.keepOut + marginM,
  );
}

/**
 * Opaque, so that no colour of the scale shows inside.
 * @param {Frame} frame
 * @param {Floor} bench
 */
export function keepOutDiscs(frame, bench) {
  return hatched(
    bench.chargers
      .filter((charger) => charger.keepOut > 0)
      .map((charger) => ({ ...frame.toScreen(charger), r: charger.keepOut * frame.pixelsPerM })),
  );
}

/**
 * @param {number} left
 * @param {number} top
 */
export function keepOutKey(left, top) {
  return svg(
    "g",
    { class: "key", transform: `translate(${left + 6} ${top})` },
    hatched([{ x: 0, y: 0, r: 7 }]),
    svg("text", { x: 12, y: 4 }, "keep-out: not covered, stay outside"),
  );
}

/**
 * Cross-hatched, since single stripes mean "over the limit".
 * @param {(Point & {r: number})[]} discs in pixels
 */
function hatched(discs) {
  // A pattern in a hidden map does not paint, so each drawing has its own.
  const id = `keep-out-${++patternCount}`;
  return svg(
    "g",
    { class: "keep-out" },
    svg(
      "pattern",
      { id, width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
      svg("rect", { width: 7, height: 7 }),
      svg("path", { d: "M0 3.5h7M3.5 0v7" }),
    ),
    ...discs.map(({ x, y, r }) => svg("circle", { cx: x, cy: y, r, fill: `url(#${id})` })),
  );
}
