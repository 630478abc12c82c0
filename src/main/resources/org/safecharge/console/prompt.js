// @ts-check
// The prompt that waits for the operator.

import { call, messageOf } from "./api.js";
import { byId, items, setChildren, setText } from "./dom.js";
import { state, watch } from "./store.js";

// The second tap of a double tap must not confirm a prompt that nobody has read.
const READING_TIME_MS = 350;

const UNIT_KEY = "safecharge.unit";

const card = byId("prompt");
const buttons = byId("prompt-buttons", HTMLFieldSetElement);
const reading = byId("reading", HTMLInputElement);
const bound = byId("reading-bound", HTMLSelectElement);
const unit = byId("reading-unit", HTMLSelectElement);
const dbm = byId("reading-dbm", HTMLOptionElement);

/** @type {import("./types.js").Prompt | null} */
let shown = null;
let timer = 0;

export function startPrompt() {
  card.addEventListener("submit", (event) => {
    event.preventDefault();
    answer(shown?.takesReading ? { reading: typedReading() } : { answer: "done" });
  });
  unit.value = sessionStorage.getItem(UNIT_KEY) ?? "";
  unit.addEventListener("change", rememberUnit);
  byId("prompt-redo").addEventListener("click", () => answer({ answer: "redo" }));
  byId("prompt-skip").addEventListener("click", () => answer({ answer: "skip" }));
  watch(["queue"], draw);
}

/** The unit is never guessed: it is typed with the number, or was chosen from the list. */
function typedReading() {
  const text = reading.value.trim();
  return bound.value + (/[a-zµμ]/i.test(text) ? text : `${text} ${unit.value}`);
}

function rememberUnit() {
  sessionStorage.setItem(UNIT_KEY, unit.value);
  // A phone's decimal keypad has no minus sign.
  reading.inputMode = unit.value === "dBm" ? "text" : "decimal";
}

/**
 * Shows a typed unit in the list, so that the next reading needs only its number.
 * @param {string} text
 */
function adoptUnit(text) {
  const typed = text.replace(/^[^a-zµμ]*/i, "").replace(/[µμ]/, "u").replace("²", "2");
  const match = [...unit.options].find(({ value }) => value.toLowerCase() === typed.toLowerCase());
  unit.value = match?.value ?? "";
  rememberUnit();
}

/** @param {{answer: string} | {reading: string}} body */
async function answer(body) {
  const prompt = shown;
  if (!prompt || buttons.disabled) return;
  buttons.disabled = true;
  try {
    await call("POST", `/api/prompts/${prompt.id}`, body);
    if ("reading" in body) adoptUnit(body.reading);
  } catch (error) {
    if (shown === prompt) {
      setText("prompt-error", messageOf(error));
      buttons.disabled = false;
    }
  }
}

function draw() {
  const prompt = state.queue?.prompt ?? null;
  // Between a run's prompts the card stays, so that nothing else slides under the finger.
  card.hidden = !prompt && (card.hidden || !state.queue?.active);
  if (!prompt) {
    const waitingFor = state.queue?.active?.waitingFor;
    setText("prompt-text", waitingFor ? `${waitingFor}.` : "Wait: the bench is at work.");
  }
  if (prompt?.id === shown?.id && prompt?.text === shown?.text) return;
  shown = prompt;
  const typing = prompt?.takesReading ?? false;
  card.dataset.kind = prompt?.kind ?? "none";
  card.dataset.prompt = String(prompt?.id ?? "");
  setChildren("prompt-directions", items(prompt?.directions ?? []));
  setText("prompt-left", prompt?.pointsLeft ?? "");
  setText("prompt-error", "");
  setText("prompt-done", typing ? "Send" : "Done");
  byId("prompt-reading").hidden = !typing;
  reading.value = "";
  bound.value = "";
  buttons.disabled = true;
  clearTimeout(timer);
  if (typing) {
    dbm.hidden = dbm.disabled = !prompt?.takesDbm;
    if (dbm.disabled && dbm.selected) unit.value = "";
    rememberUnit();
  }
  if (prompt) {
    // A place and its unit stay on one line.
    const unbroken = (/** @type {string} */ place) => place.replaceAll(" ", "\u00a0");
    setText("prompt-text", prompt.instruction.replace(/\([^)]*\) m/, unbroken));
    timer = setTimeout(() => (buttons.disabled = false), READING_TIME_MS);
    card.scrollIntoView({ block: "nearest" });
    if (typing) reading.focus({ preventScroll: true });
  }
}
