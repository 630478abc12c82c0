// @ts-check
// A trial's sweep, as the live map and the past runs both show it.

import { boundSign, emr, place } from "./format.js";
import { isKeptOut } from "./keep-out.js";

/** @import { SweepPoint, Trial } from "./types.js" */

/**
 * The sweep's points, and any reading that tripped the bench or was above its certificate.
 * @param {Trial} trial
 * @returns {SweepPoint[]}
 */
function pointsOf({ points, excesses, contradictions }) {
  const trips = excesses.flatMap(({ x, y, emr }) =>
    x === undefined || y === undefined ? [] : [{ x, y, emr, role: "trip" }],
  );
  const raises = contradictions.map(({ x, y, emr }) => ({ x, y, emr, role: "contradiction" }));
  return [...highestAtEachPlace(points), ...raises, ...trips];
}

/**
 * A map has one cell for a place, however many heights were read there.
 * @param {SweepPoint[]} points
 */
function highestAtEachPlace(points) {
  /** @type {Map<string, SweepPoint>} */
  const byPlace = new Map();
  for (const point of points) {
    const key = `${point.x},${point.y},${point.role}`;
    const other = byPlace.get(key);
    if (!other || (point.emr ?? -1) > (other.emr ?? -1)) byPlace.set(key, point);
  }
  return [...byPlace.values()];
}

/**
 * @param {Trial} trial
 * @returns {{emr: number, text: string} | null}
 */
export function highestReading({ points, excesses }) {
  /** @type {Partial<SweepPoint>[]} */
  const readings = [...points, ...excesses];
  const top = readings.reduce((a, b) => ((b.emr ?? -1) > (a.emr ?? -1) ? b : a), {});
  if (top.emr === undefined) return null;
  const where =
    top.x === undefined || top.y === undefined ? "" : ` at ${place({ x: top.x, y: top.y })}`;
  return { emr: top.emr, text: boundSign(top.censoring) + emr(top.emr) + where };
}

/** @param {Trial} trial */
export function pointsRead({ points }) {
  const wanted = points.filter((point) => point.role !== "excluded" || point.emr !== undefined);
  return `${wanted.filter((point) => point.emr !== undefined).length} of ${wanted.length}`;
}

/**
 * @param {Trial} trial
 * @returns {import("./map.js").Scene}
 */
export function measuredScene(trial) {
  return {
    title: "Measured EMR",
    bench: trial.bench,
    levels: trial.levels ?? {},
    limit: trial.limit,
    points: pointsOf(trial),
  };
}

/** @param {Trial} trial */
export function measuredCaption(trial) {
  const highest = highestReading(trial);
  const excluded = trial.points.some(
    (point) => point.role === "excluded" && !isKeptOut(trial.bench, point),
  );
  return (
    `Trial ${trial.number}: ${pointsRead(trial)} points read.` +
    (highest ? ` The highest reading is ${highest.text}.` : "") +
    (trial.points.some((point) => "z" in point) ? " Each place shows its worst height." : "") +
    (trial.contradictions.length > 0 ? " Red rings mark readings above their certificate." : "") +
    (excluded ? " Points marked × are left out." : "")
  );
}
