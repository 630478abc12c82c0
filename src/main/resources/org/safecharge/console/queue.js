// @ts-check
// The active run, the one before it, and those that wait.

import { act } from "./api.js";
import { byId, html, items, onSecondTap, setChildren, setText } from "./dom.js";
import { capitalised } from "./format.js";
import { runActions, runResult } from "./run-parts.js";
import { state, watch } from "./store.js";

export function startQueue() {
  for (const action of ["hold", "start", "pause"]) {
    byId(action).addEventListener("click", () => act("POST", `/api/queue/${action}`));
  }
  onSecondTap(byId("abort"), () => act("POST", "/api/queue/abort"));
  watch(["queue", "run", "lastRun"], draw);
}

function draw() {
  const { queue, run, lastRun } = state;
  if (!queue) return;
  const { active, waiting, held } = queue;
  byId("active").hidden = !active;
  byId("held").hidden = !held;
  byId("hold").hidden = held;
  setText("submit", active || held ? "Queue" : "Run");
  if (active) drawActive(active);
  setChildren("last-run", !active && lastRun ? [last(lastRun)] : []);
  const contradiction = (active ? run : lastRun)?.contradictions?.at(-1)?.text ?? [];
  const warnings = active ? (run?.warnings ?? []).slice(-3) : [];
  setChildren("run-warnings", items([...new Set([warnings, contradiction].flat())]));
  setChildren("waiting", waiting.map(waitingItem));
}

/** @param {import("./types.js").Active} active */
function drawActive({ run, experiment, step, done, total, waitingFor }) {
  const trial = state.run?.trial;
  const parts = [
    trial && `trial ${trial.number} of ${state.run?.plannedTrials}`,
    total > 1 ? `${step}, ${done} of ${total}` : step,
    waitingFor,
  ];
  setText("active-name", run === null ? experiment : `Run ${run}: ${experiment}`);
  setText("active-step", parts.filter(Boolean).join(" · "));
  Object.assign(byId("progress", HTMLProgressElement), { max: Math.max(1, total), value: done });
}

/** @param {import("./types.js").Run} run */
function last(run) {
  return html(
    "div",
    {},
    html("p", {}, html("b", {}, `Run ${run.run}: ${run.experiment} `), runResult(run)),
    run.reason && html("p", { class: "note" }, capitalised(run.reason)),
    runActions(run),
  );
}

/** @param {{ticket: number, experiment: string}} job */
function waitingItem({ ticket, experiment }) {
  const remove = html("button", { class: "small", "data-changes": "", value: ticket }, "Remove");
  remove.addEventListener("click", () => act("DELETE", `/api/queue/${ticket}`));
  return html(
    "li",
    { class: "row" },
    html("span", { class: "grow" }, `Waiting: ${experiment}`),
    remove,
  );
}
