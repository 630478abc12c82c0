// @ts-check
// Trying levels and limits, planning, and applying what has been certified.

import { act, ApiError, call, messageOf } from "./api.js";
import { byId, items, setChildren, setText } from "./dom.js";
import { brief, emr, emrAtMost, place, qualifier } from "./format.js";
import { outsideKeepOut } from "./keep-out.js";
import { levelControls } from "./level-controls.js";
import { state, update, watch } from "./store.js";

/** @import { Bench, Certificate, Levels, Plan } from "./types.js" */

/** @type {Record<string, string>} */
const PROBLEMS = { onoff: "On or off", adjustable: "Most utility", fair: "Fairest" };

const limit = byId("limit", HTMLInputElement);
const planner = byId("planner", HTMLSelectElement);
const planButton = byId("plan", HTMLButtonElement);
const applyButton = byId("apply", HTMLButtonElement);

/** @type {(levels: Levels) => void} */
let showLevels = () => {};
let controlsFor = "";
// A certificate speaks only for the edit that it was asked about.
let edit = 0;
let certifiedEdit = -1;
let asking = false;
let failure = "";

export function startWhatIf() {
  limit.addEventListener("input", () => tryLevels(state.trialLevels));
  byId("levels-off").addEventListener("click", () => tryLevels({}));
  byId("levels-now").addEventListener("click", () => tryLevels(state.status?.levels ?? {}));
  planButton.addEventListener("click", plan);
  applyButton.addEventListener("click", apply);
  watch(["bench"], () => state.bench && buildControls(state.bench));
  watch(["bench", "unlocked", "tab"], certify);
  watch(["certificate", "status", "queue", "unlocked"], draw);
}

/** @param {Bench} bench */
function buildControls(bench) {
  const wanted = JSON.stringify([bench.controls, bench.limit]);
  if (wanted === controlsFor) return;
  controlsFor = wanted;
  limit.valueAsNumber = bench.limit;
  showLevels = levelControls(byId("levels"), bench, (id, level) =>
    tryLevels({ ...state.trialLevels, [id]: level }),
  );
  planner.replaceChildren(
    ...Object.entries(bench.algorithms).flatMap(([problem, names]) =>
      names.map((name, i) => {
        const goal = PROBLEMS[problem] ?? problem;
        return new Option(i === 0 ? goal : `${goal}, by ${name}`, `${problem} ${name}`);
      }),
    ),
  );
  tryLevels({});
}

/**
 * @param {Levels} levels
 * @param {string[]} notes
 */
function tryLevels(levels, notes = []) {
  showLevels(levels);
  setChildren("plan-notes", items(notes));
  update({ trialLevels: levels });
  certify();
}

/** Asks one question at a time, and always ends on the newest. */
async function certify() {
  edit++;
  draw();
  if (asking || !state.unlocked || state.tab !== "what-if") return;
  asking = true;
  for (let asked = -1; asked !== edit;) {
    asked = edit;
    let certificate = null;
    try {
      certificate = await call("POST", "/api/what-if", {
        levels: state.trialLevels,
        ...limitField(),
      });
      failure = "";
    } catch (error) {
      if (error instanceof ApiError && error.status === 429) {
        asked = -1;
        continue;
      }
      failure = messageOf(error);
    }
    certifiedEdit = asked;
    update({ certificate });
  }
  asking = false;
}

function limitField() {
  return { limit: limit.valueAsNumber || 0 };
}

async function plan() {
  const [problem, algorithm] = planner.value.split(" ");
  planButton.disabled = true;
  setChildren("plan-notes", items(["Planning…"]));
  try {
    /** @type {Plan} */
    const best = await call("POST", "/api/plan", { problem, algorithm, ...limitField() });
    const bound = best.bound === null ? "" : ` No safe plan beats ${brief(best.bound)}.`;
    tryLevels(best.levels, [
      `${problem === "fair" ? "Least" : "Total"} utility ${brief(best.objective)}.${bound}`,
      ...(best.stoppedEarly ? ["Time ran out; this is the best plan so far."] : []),
      ...best.notes,
    ]);
  } catch (error) {
    setChildren("plan-notes", items([messageOf(error)]));
  } finally {
    planButton.disabled = false;
  }
}

async function apply() {
  const { certificate } = state;
  if (!certificate) return;
  const { levels, needFoil } = certificate;
  const sweep = byId("sweep", HTMLInputElement).checked;
  const done = await (needFoil.length > 0
    ? act("POST", "/api/queue", { levels, limit: certificate.limit, sweep })
    : act("PUT", "/api/levels", levels));
  if (done) update({ tab: "operate" });
}

function draw() {
  const { certificate, bench, unlocked } = state;
  const current = certifiedEdit === edit;
  const card = byId("certificate");
  card.setAttribute("aria-busy", String(!current && Boolean(unlocked)));
  card.dataset.safe = String(certificate?.safe ?? "");
  const foil = Boolean(certificate?.needFoil.length);
  setText("apply", foil ? "Set foil and apply" : "Apply");
  byId("then-sweep").hidden = !foil;
  if (!certificate || !bench) {
    applyButton.disabled = true;
    setText("certificate-word", "No certificate");
    setText("certificate-text", unlocked ? failure : "Certificates need the token.");
    setText("certificate-utility", "");
    setText("apply-note", "");
    return;
  }
  const obstacle = obstacleTo(certificate, bench);
  applyButton.disabled = !current || !certificate.safe || obstacle !== "";
  setText(
    "certificate-word",
    certificate.safe
      ? `✓ Safe ${certificate.statistical ? "by the survey" : "under the model"}${outsideKeepOut(bench)}`
      : "✕ Refused: too much EMR",
  );
  setText("certificate-text", finding(certificate, bench));
  setText("certificate-utility", utility(certificate));
  setText("apply-note", obstacle || consequence(certificate, bench));
}

/**
 * @param {Certificate} certificate
 * @param {Bench} bench
 */
function finding(certificate, bench) {
  const { safe, peak, allowed, ambient, statistical } = certificate;
  const most = emr(allowed + ambient);
  const bound = emrAtMost(peak.upper + ambient);
  if (statistical) {
    const claim = safe ? `At most ${bound}${outsideKeepOut(bench)}` : `Up to ${bound} at ${place(peak)}`;
    return `${claim} ${qualifier(certificate)}; ${most} is allowed. The bound is the survey's mean plus at least three standard deviations, not a proof.`;
  }
  if (safe) return `At most ${bound} anywhere${outsideKeepOut(bench)}; ${most} is allowed.`;
  return peak.lower > allowed
    ? `${emr(peak.lower + ambient)} at ${place(peak)}; only ${most} is allowed.`
    : `It could not be proven to stay under ${most} near ${place(peak)}.`;
}

/** @param {Certificate} certificate */
function utility({ utilities }) {
  const values = Object.values(utilities);
  if (values.length === 0) return "";
  const total = values.reduce((a, b) => a + b);
  const least = values.reduce((a, b) => Math.min(a, b));
  return `Predicted utility: ${brief(total)} in all, ${brief(least)} at the weakest node.`;
}

/**
 * @param {Certificate} certificate
 * @param {Bench} bench
 */
function obstacleTo(certificate, bench) {
  if (certificate.limit > bench.limit) {
    return `Nothing can be applied above the bench's own limit of ${emr(bench.limit)}.`;
  }
  if (state.status?.trip) return "The bench is tripped. Reset it first.";
  return state.queue?.active && certificate.needFoil.length === 0
    ? "An experiment has the bench."
    : "";
}

/**
 * @param {Certificate} certificate
 * @param {Bench} bench
 */
function consequence({ safe, needFoil, levels, limit }, bench) {
  if (!safe) return "";
  if (needFoil.length > 0) {
    return `This queues a run that leads you through the foil of ${needFoil.join(", ")}, switches on, measures, and switches off again.`;
  }
  const lowered = Object.keys(levels).filter((id) => levels[id] < state.trialLevels[id]);
  return [
    lowered.length > 0 && `Rounded down to what the devices can give: ${lowered.join(", ")}.`,
    limit < bench.limit && `Readings will trip at the bench's own limit, ${emr(bench.limit)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
