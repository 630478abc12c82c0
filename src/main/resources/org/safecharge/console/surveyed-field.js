// @ts-check
// The bound of a surveyed bench. Only the daemon has the readings that it is worked out from.

import { call } from "./api.js";

/** @import { Floor, Grid, Levels } from "./types.js" */

const RETRY_INTERVAL_MS = 1000;

export class SurveyedField {
  #onLoad;
  #wanted = "";
  #loading = false;
  /** @type {{key: string, grid: Grid} | null} */
  #loaded = null;

  /** @param {() => void} onLoad */
  constructor(onLoad) {
    this.#onLoad = onLoad;
  }

  /**
   * Null until the daemon has sent the grid of just this model and these levels.
   * @param {Floor} bench
   * @param {Levels} levels
   * @returns {((x: number, y: number) => number) | null} with the ambient field; NaN off the grid
   */
  of(bench, levels) {
    const query = bench.chargers.map(({ id }) => levels[id] ?? 0).join();
    this.#wanted = `${bench.revision} ${query}`;
    if (this.#loaded?.key === this.#wanted) {
      const { grid } = this.#loaded;
      return (x, y) => bench.ambient + interpolate(grid, x, y);
    }
    if (!this.#loading) this.#load(query);
    return null;
  }

  /** @param {string} query */
  async #load(query) {
    const asked = this.#wanted;
    this.#loading = true;
    /** @type {Grid | null} */
    const grid = await call("GET", `/api/map?levels=${query}`).catch(() => null);
    if (grid) this.#loaded = { key: `${grid.revision} ${query}`, grid };
    if (this.#loaded?.key !== asked) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_INTERVAL_MS));
    }
    this.#loading = false;
    this.#onLoad();
  }
}

/**
 * @param {Grid} grid
 * @param {number} x
 * @param {number} y
 */
function interpolate({ x: left, y: bottom, step, columns, rows, bound }, x, y) {
  const across = (x - left) / step;
  const up = (y - bottom) / step;
  const column = Math.floor(across);
  const row = Math.floor(up);
  if (column < 0 || row < 0 || column + 1 >= columns || row + 1 >= rows) return NaN;
  const along = (/** @type {number} */ i) => bound[i] + (across - column) * (bound[i + 1] - bound[i]);
  const below = along(row * columns + column);
  return below + (up - row) * (along((row + 1) * columns + column) - below);
}
