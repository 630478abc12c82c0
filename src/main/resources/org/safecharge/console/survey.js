// @ts-check
// A run's survey: its map, uncertainty and predictions, as the daemon draws them for the report.

import { ApiError, call, messageOf } from "./api.js";
import { byId, html } from "./dom.js";
import { state, watch } from "./store.js";

/** @import { Survey } from "./types.js" */

// Each drawing fits the survey anew, and the bench needs that processor time more.
const REDRAW_INTERVAL_MS = 2000;

export class SurveyView {
  #element;
  #wanted = { run: 0, revision: "" };
  #shown = this.#wanted;
  #loading = false;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
    element.classList.add("survey");
  }

  /**
   * @param {number} run
   * @param {string} revision
   */
  show(run, revision) {
    if (run === this.#wanted.run && revision === this.#wanted.revision) return;
    if (run !== this.#wanted.run) this.#say("Drawing the survey…");
    this.#wanted = { run, revision };
    if (!this.#loading) this.#catchUp();
  }

  async #catchUp() {
    this.#loading = true;
    while (this.#shown !== this.#wanted) {
      const asked = this.#wanted;
      try {
        const parts = await partsOf(await call("GET", `/api/runs/${asked.run}/survey`));
        if (asked.run === this.#wanted.run) this.#element.replaceChildren(...parts);
        this.#shown = asked;
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 429)) {
          this.#say(`The survey could not be drawn. ${messageOf(error)}`);
          this.#shown = asked;
        }
      }
      await new Promise((resolve) => setTimeout(resolve, REDRAW_INTERVAL_MS));
    }
    this.#loading = false;
  }

  /** @param {string} text */
  #say(text) {
    this.#element.replaceChildren(html("p", { class: "note" }, text));
  }
}

/**
 * Loads the images first, so that the page does not jump, and singly, so that STOP has a connection.
 * @param {Survey} survey
 */
async function partsOf({ revision, sentences, figures }) {
  /** @type {HTMLElement[]} */
  const parts = [html("p", {}, sentences.join(" "))];
  for (const { heading, caption, url } of figures) {
    const image = html("img", { src: `${url}?revision=${revision}`, alt: heading });
    await image.decode();
    parts.push(
      html("figure", {}, html("h3", {}, heading), image, html("figcaption", { class: "note" }, caption)),
    );
  }
  return parts;
}

/** Follows the active run, and then stays on the one that last had the bench. */
export function startSurvey() {
  const view = new SurveyView(byId("survey-view"));
  watch(["tab", "queue", "run", "lastRun"], () => {
    const { tab, queue, run, lastRun } = state;
    const id = queue?.active ? queue.active.run : lastRun?.run;
    const revision = (queue?.active ? run : lastRun)?.surveyRevision;
    const wanted = tab === "operate" && id && revision;
    byId("survey").hidden = !wanted;
    if (wanted) {
      byId("survey-title").textContent = `Survey of run ${id}`;
      view.show(id, revision);
    }
  });
}
