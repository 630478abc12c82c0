// @ts-check
// The bench's state, STOP and Reset.

import { act, call, notify } from "./api.js";
import { byId, items, setChildren, setText } from "./dom.js";
import { capitalised, emrAtMost, qualifier } from "./format.js";
import { outsideKeepOut } from "./keep-out.js";
import { yieldConnection } from "./live.js";
import { state, watch } from "./store.js";

const STOP_SLOW_MS = 400;
const STOP_LATE_MS = 2000;
const STOP_UNCONFIRMED = "STOP is not confirmed. Switch the chargers off by hand.";

export function startBanner() {
  byId("stop").addEventListener("click", stop);
  byId("reset").addEventListener("click", () => act("POST", "/api/reset"));
  byId("notice-close").addEventListener("click", () => notify(""));
  watch(["link", "status", "bench", "queue"], draw);
}

async function stop() {
  const timers = [
    setTimeout(yieldConnection, STOP_SLOW_MS),
    setTimeout(() => notify(STOP_UNCONFIRMED), STOP_LATE_MS),
  ];
  try {
    await call("POST", "/api/stop");
    notify(state.link === "live" ? "" : "The daemon has taken the STOP.");
  } catch {
    notify(STOP_UNCONFIRMED);
  } finally {
    timers.forEach(clearTimeout);
  }
}

function draw() {
  const { link, status } = state;
  const shown = link === "live" && status ? status.state : link;
  const word = shown === "lost" ? "No connection" : capitalised(shown);
  document.body.dataset.state = shown;
  document.title = link === "connecting" ? "SafeCharge" : `${word} · SafeCharge`;
  setText("state", word);
  setText("why", why());
  setText("model-source", status ? `The model in force is ${status.modelSource.description}.` : "");
  setText("bench-name", status?.bench ?? "SafeCharge");
  byId("simulated").hidden = !status?.simulated;
  setText("reset", state.queue?.awaitsReset ? "Reset and go on" : "Reset");
  byId("reset").hidden = shown !== "tripped";
  setText("disk-warning", status?.disk?.warning ?? "");
  byId("disk-warning").hidden = !status?.disk?.warning;
  setChildren("alarms", items(status?.alarms ?? []));
}

function why() {
  const { link, status, bench } = state;
  if (link === "lost") return "The chargers may be on. What this page shows is out of date.";
  if (link === "private") return "The chargers may be on. Only a holder of the token can see.";
  if (link === "connecting" || !status) return "";
  if (status.trip) return capitalised(status.trip.reason);
  if (status.state === "idle") return "Every charger is off.";
  const levels = Object.values(status.levels);
  const on = `${levels.filter((level) => level > 0).length} of ${levels.length} chargers on`;
  return status.peak && bench
    ? `${on}. At most ${emrAtMost(status.peak.upper + bench.ambient)} ${qualifier(status)}${outsideKeepOut(bench)}.`
    : `${on}.`;
}
