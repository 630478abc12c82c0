// @ts-check
// The latest readings with their age, and each device's health.

import { act } from "./api.js";
import { byId, html, items, setChildren } from "./dom.js";
import { age, boundSign, brief, EMR_UNIT } from "./format.js";
import { state, watch } from "./store.js";

/** @import { Reading } from "./types.js" */

const OLD_AFTER_SECONDS = 10;
const MOST_ROWS = 200;

export function startReadings() {
  byId("all-off").addEventListener("click", () => act("PUT", "/api/levels", {}));
  watch(["bench", "readings"], drawReadings);
  watch(["bench", "status", "queue"], drawDevices);
}

function drawReadings() {
  const { bench, readings } = state;
  if (!bench) return;
  const latest = new Map(readings.map((reading) => [`${reading.kind} ${reading.id}`, reading]));
  const meters = bench.meters.map(({ id, handheld, staleAfterSeconds }) => {
    const role = handheld ? "handheld" : staleAfterSeconds ? "guard" : "meter";
    return row(id, role, latest.get(`meter ${id}`), staleAfterSeconds ?? OLD_AFTER_SECONDS);
  });
  const nodes = bench.nodes
    .slice(0, MOST_ROWS)
    .map(({ id }) => row(id, "node", latest.get(`node ${id}`), OLD_AFTER_SECONDS));
  const unlisted = bench.nodes.length - nodes.length;
  const more = unlisted > 0 ? [html("tr", {}, html("td", {}, `and ${unlisted} more nodes`))] : [];
  setChildren("readings", [...meters, ...nodes, ...more]);
}

/**
 * @param {string} id
 * @param {string} role
 * @param {Reading | undefined} reading
 * @param {number} oldAfterSeconds
 */
function row(id, role, reading, oldAfterSeconds) {
  const name = html(
    "td",
    {},
    html("b", {}, id),
    " ",
    role !== id && html("span", { class: "note" }, role),
  );
  if (!reading) {
    return html(
      "tr",
      { class: "old" },
      name,
      html("td", { class: "number" }, "not heard"),
      html("td"),
    );
  }
  const { kind, value, censoring, freshness, ageSeconds } = reading;
  const doubt = freshness !== "fresh" ? freshness : ageSeconds > oldAfterSeconds ? "old" : "";
  const over = kind === "meter" && value !== null && value > (state.status?.limit ?? Infinity);
  const unit = kind === "meter" ? EMR_UNIT : "mW";
  let text = value === null ? "over range" : `${boundSign(censoring)}${brief(value)} ${unit}`;
  if (censoring === "unknown") text = "out of range";
  return html(
    "tr",
    { class: doubt ? "old" : "" },
    name,
    html("td", { class: over ? "number bad" : "number" }, over ? `over: ${text}` : text),
    html("td", { class: "number age" }, doubt ? `${doubt}, ${age(ageSeconds)}` : age(ageSeconds)),
  );
}

function drawDevices() {
  const { bench, status, queue } = state;
  if (!bench || !status) return;
  const { stored, rejected, dropped } = status.samples;
  const samples = `${stored} stored, ${rejected} rejected`;
  setChildren("devices", [
    ...status.devices.map(({ id, fault }) => health(id, !fault, fault ?? "no fault")),
    health("MQTT broker", status.brokerConnected, status.brokerConnected ? "connected" : "lost"),
    health("Samples", dropped === 0, dropped > 0 ? `${samples}, ${dropped} dropped` : samples),
  ]);
  setChildren("bench-warnings", items(bench.warnings));
  byId("all-off").hidden = status.state !== "energised" || Boolean(queue?.active);
}

/**
 * @param {string} name
 * @param {boolean} well
 * @param {string} text
 */
function health(name, well, text) {
  return html(
    "tr",
    {},
    html("td", {}, html("span", { class: well ? "good" : "bad" }, well ? "✓ " : "✕ "), name),
    html("td", { class: well ? "end note" : "end bad" }, text),
  );
}
