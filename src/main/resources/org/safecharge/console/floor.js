// @ts-check
// Chooses what the main map shows: the present field, the sweep so far, or a what-if.

import { byId, setText } from "./dom.js";
import { brief, emr, percent, place } from "./format.js";
import { hasKeepOut, isKeptOut } from "./keep-out.js";
import { FloorMap } from "./map.js";
import { state, watch } from "./store.js";
import { measuredCaption, measuredScene } from "./trial.js";

/** @import { Bench, Peak, Status } from "./types.js" */
/** @typedef {{scene: import("./map.js").Scene, caption: string}} View */

// The banner, the tabs, the axes and the legend, so that a whole map fits on a desktop screen.
const AROUND_THE_FLOOR_PX = 415;

let prefersMeasured = false;
let wasSweeping = false;

export function startFloor() {
  const map = new FloorMap(byId("map"), () =>
    Math.max(340, Math.min(innerHeight - AROUND_THE_FLOOR_PX, 0.58 * innerHeight)),
  );
  const choose = (/** @type {boolean} */ measured) => {
    prefersMeasured = measured;
    draw(map);
  };
  byId("show-predicted").addEventListener("click", () => choose(false));
  byId("show-measured").addEventListener("click", () => choose(true));
  watch(
    ["tab", "bench", "status", "queue", "run", "lastRun", "readings", "trialLevels", "certificate"],
    () => draw(map),
  );
}

/** @param {FloorMap} map */
function draw(map) {
  const { bench, status, queue, run, lastRun } = state;
  if (!bench || !status) return;
  const trial = queue?.active ? run?.trial : lastRun?.trials.at(-1);
  const swept = trial && trial.points.length > 0 ? trial : null;
  const sweeping = Boolean(queue?.active && swept);
  if (sweeping && !wasSweeping) prefersMeasured = true;
  // An old sweep must never stand in for a field that is on now.
  if (!queue?.active && status.state === "energised") prefersMeasured = false;
  wasSweeping = sweeping;

  const measured = prefersMeasured && swept;
  const operating = state.tab !== "what-if";
  /** @type {View} */
  const { scene, caption } = !operating
    ? whatIf(bench)
    : measured
      ? { scene: measuredScene(measured), caption: measuredCaption(measured) }
      : present(bench, status);
  if (operating) scene.target = target(bench);
  if (operating && measured && !sweeping) scene.title += `, run ${lastRun?.run}`;
  map.show(scene);
  setText("map-title", scene.title);
  const warning = hasKeepOut(scene.bench) ? " Inside a hatched disc, EMR can pass the limit." : "";
  setText("map-caption", caption + warning);
  byId("map-choice").hidden = !operating || !swept || (!sweeping && status.state === "energised");
  byId("show-measured").setAttribute("aria-pressed", String(Boolean(measured)));
  byId("show-predicted").setAttribute("aria-pressed", String(!measured));
}

/**
 * @param {Bench} bench
 * @param {Status} status
 * @returns {View}
 */
function present(bench, { levels, limit, peak }) {
  const meters = bench.meters.map((meter) => {
    const reading = state.readings.find(({ kind, id }) => kind === "meter" && id === meter.id);
    return { id: meter.id, x: reading?.x ?? meter.x, y: reading?.y ?? meter.y };
  });
  const anyOn = Object.values(levels).some((level) => level > 0);
  const shown = anyOn ? peak : undefined;
  const where = shown && !isKeptOut(bench, shown) ? ` at ${place(shown)}` : "";
  const highest = shown && `${emr(shown.lower + bench.ambient)}${where}`;
  return {
    scene: {
      title: bench.statistical ? "Surveyed bound on EMR" : "Predicted EMR",
      bench,
      levels,
      limit,
      meters,
      peak: mark(bench, shown, false),
    },
    caption: shown
      ? bench.statistical
        ? `The bound peaks at ${highest}. It is statistical: the survey's mean plus at least three standard deviations.`
        : `The model peaks at ${highest}. It is a prediction, not a measurement.`
      : anyOn
        ? "Chargers that have not confirmed that they are off are drawn as fully on."
        : "Every charger is off. Try levels under What if.",
  };
}

/**
 * @param {Bench} bench
 * @returns {View}
 */
function whatIf(bench) {
  const { certificate, trialLevels } = state;
  const limit = certificate?.limit ?? bench.limit;
  const peak = certificate?.peak.upper
    ? mark(bench, certificate.peak, !certificate.safe)
    : undefined;
  const levels = certificate?.levels ?? trialLevels;
  const margin = bench.margin > 0 ? `, less its margin of ${percent(bench.margin)}` : "";
  return {
    scene: { title: "What if (not applied)", bench, levels, limit, peak },
    caption: `Stripes mark where the ${bench.statistical ? "surveyed bound" : "model"} passes the limit${margin}.`,
  };
}

/**
 * @param {Bench} bench
 * @param {Peak | undefined} peak
 * @param {boolean} over
 */
function mark(bench, peak, over) {
  // Inside a disc the model is capped, and a low figure there would read as the real field.
  if (peak && !over && isKeptOut(bench, peak)) return undefined;
  return peak && { x: peak.x, y: peak.y, over, label: `peak ${brief(peak.lower + bench.ambient)}` };
}

/** @param {Bench} bench */
function target(bench) {
  const prompt = state.queue?.prompt;
  return prompt?.at ?? bench.chargers.find((charger) => charger.id === prompt?.charger);
}
