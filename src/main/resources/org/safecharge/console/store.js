// @ts-check
// What the page knows. Each part of the page watches the keys that it draws from.

/** @import { Bench, Certificate, Levels, Queue, Reading, Run, RunSoFar, RunSummary, Status } from "./types.js" */

export const state = {
  link: /** @type {"connecting" | "live" | "lost" | "private"} */ ("connecting"),
  unlocked: /** @type {boolean | null} */ (null),
  tab: "operate",
  bench: /** @type {Bench | null} */ (null),
  status: /** @type {Status | null} */ (null),
  queue: /** @type {Queue | null} */ (null),
  run: /** @type {RunSoFar | null} */ (null),
  readings: /** @type {Reading[]} */ ([]),
  runs: /** @type {RunSummary[]} */ ([]),
  lastRun: /** @type {Run | null} */ (null),
  trialLevels: /** @type {Levels} */ ({}),
  certificate: /** @type {Certificate | null} */ (null),
};

/** @type {{keys: string[], draw: () => void}[]} */
const watchers = [];

/**
 * @param {(keyof typeof state)[]} keys
 * @param {() => void} draw
 */
export function watch(keys, draw) {
  watchers.push({ keys, draw });
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const { keys, draw } of watchers) {
    try {
      if (keys.some((key) => key in changes)) draw();
    } catch (error) {
      // One broken panel must not leave the others showing an old state.
      console.error(error);
    }
  }
}
