// @ts-check
// One run in detail, or two side by side.

import { byId, html, items } from "./dom.js";
import { brief, EMR_UNIT, percent, qualifier } from "./format.js";
import { outsideKeepOut } from "./keep-out.js";
import { FloorMap } from "./map.js";
import { runFiles, runResult } from "./run-parts.js";
import { SectionView } from "./section-view.js";
import { highestReading, measuredCaption, measuredScene, pointsRead } from "./trial.js";

/** @import { Run, Trial } from "./types.js" */
/** @typedef {[string, (trial: Trial) => string | number | null | undefined]} Figure */

/** @type {Figure[]} */
const FIGURES = [
  ["Verdict", (trial) => trial.verdict],
  ["Plan", ({ problem, algorithm }) => (problem ? `${problem}, ${algorithm}` : "given levels")],
  [`Limit (${EMR_UNIT})`, (trial) => trial.limit],
  [`Certified bound (${EMR_UNIT})`, ({ peak, bench }) => peak && peak.upper + bench.ambient],
  ["Certified", (trial) => trial.peak && qualifier(trial) + outsideKeepOut(trial.bench)],
  ["Readings above their certificate", (trial) => trial.contradictions.length],
  [`Highest reading (${EMR_UNIT})`, (trial) => highestReading(trial)?.emr],
  ["Points read", pointsRead],
  ["Predicted utility", (trial) => trial.predictedUtility],
  ["Measured utility", (trial) => trial.measuredUtility],
  ["Nodes not heard", (trial) => trial.silentNodes.join(", ") || "none"],
];

/**
 * The trial on show, by run.
 * @type {Map<number, number>}
 */
const chosen = new Map();

/** @param {Run[]} runs */
export function showRuns(runs) {
  const trials = runs.map((run) => run.trials.at(chosen.get(run.run) ?? -1));
  byId("comparison").hidden = runs.length === 0;
  byId("comparison").replaceChildren(table(runs, trials));
  byId("run-cards").replaceChildren(
    ...runs.map((run, i) => card(run, trials[i], () => showRuns(runs))),
  );
}

/**
 * @param {Run[]} runs
 * @param {(Trial | undefined)[]} trials
 */
function table(runs, trials) {
  const ids = new Set(trials.flatMap((trial) => Object.keys(trial?.levels ?? {})));
  const levels = [...ids]
    .filter((id) => trials.some((trial) => trial?.levels?.[id]))
    .map((id) => /** @type {Figure} */ ([`Level of ${id}`, (trial) => trial.levels?.[id]]));
  const titles = runs.map(
    ({ run }, i) => `Run ${run}${trials[i] ? `, trial ${trials[i].number}` : ""}`,
  );
  if (runs.length === 2) titles.push("Change");
  const rows = [...FIGURES, ...levels].map(([name, figure]) => {
    const values = trials.map((trial) => trial && figure(trial));
    const cells = values.map((value) =>
      typeof value === "number" ? brief(value) : (value ?? "–"),
    );
    if (runs.length === 2) cells.push(change(values[0], values[1]));
    return html(
      "tr",
      {},
      html("td", {}, name),
      ...cells.map((text) => html("td", { class: "end" }, text)),
    );
  });
  const head = html(
    "tr",
    {},
    html("th"),
    ...titles.map((text) => html("th", { class: "end" }, text)),
  );
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
}

/**
 * @param {unknown} first
 * @param {unknown} second
 */
function change(first, second) {
  if (typeof first !== "number" || typeof second !== "number" || first === 0) return "";
  const share = Math.abs(second / first - 1);
  return share < 1e-6 ? "" : (second > first ? "+" : "−") + percent(share);
}

/**
 * @param {Run} run
 * @param {Trial | undefined} trial
 * @param {() => void} redraw
 */
function card(run, trial, redraw) {
  const section = html(
    "section",
    { class: "card" },
    html(
      "div",
      { class: "heading" },
      html("h2", {}, `Run ${run.run}: ${run.experiment}`),
      runResult(run),
    ),
    run.trials.length > 1 && trialPicker(run, redraw),
  );
  if (trial && trial.points.length > 0) {
    const map = html("div");
    section.append(map, html("p", { class: "note" }, measuredCaption(trial)));
    new FloorMap(map, () => 420).show(measuredScene(trial));
  }
  if (run.surveyRevision) {
    const survey = html("div");
    section.append(survey);
    new SectionView(survey, "survey").show(run.run, run.surveyRevision);
  }
  if (run.holdRevision) {
    const hold = html("div");
    section.append(hold);
    new SectionView(hold, "hold").show(run.run, run.holdRevision);
  }
  const contradictions = run.contradictions?.slice(-3).map(({ text }) => text) ?? [];
  const remarks = [
    ...new Set([run.reason ?? [], trial?.reasons ?? [], contradictions, run.warnings].flat()),
  ];
  section.append(
    html("ul", { class: "warnings" }, ...items(remarks)),
    ...runFiles(run),
  );
  return section;
}

/**
 * @param {Run} run
 * @param {() => void} redraw
 */
function trialPicker({ run, trials }, redraw) {
  const picker = html(
    "select",
    { "aria-label": `Trial of run ${run}` },
    ...trials.map(
      ({ number, limit, algorithm }) =>
        new Option(`Trial ${number}: limit ${brief(limit)}, ${algorithm}`),
    ),
  );
  picker.selectedIndex = chosen.get(run) ?? trials.length - 1;
  picker.addEventListener("change", () => {
    chosen.set(run, picker.selectedIndex);
    redraw();
  });
  return picker;
}
