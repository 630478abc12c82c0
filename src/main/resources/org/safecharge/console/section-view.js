// @ts-check
// A run's survey or hold, as the daemon draws it for the report.

import { ApiError, call, messageOf } from "./api.js";
import { html } from "./dom.js";

/** @import { Section } from "./types.js" */

// Each drawing of a survey fits it anew, and the bench needs that processor time more.
const REDRAW_INTERVAL_MS = 2000;

export class SectionView {
  #element;
  #topic;
  #wanted = { run: 0, revision: "" };
  #shown = this.#wanted;
  #loading = false;

  /**
   * @param {HTMLElement} element
   * @param {"survey" | "hold"} topic
   */
  constructor(element, topic) {
    this.#topic = topic;
    this.#element = element;
    element.classList.add("survey");
  }

  /**
   * @param {number} run
   * @param {string} revision
   */
  show(run, revision) {
    if (run === this.#wanted.run && revision === this.#wanted.revision) return;
    if (run !== this.#wanted.run) this.#say(`Drawing the ${this.#topic}…`);
    this.#wanted = { run, revision };
    if (!this.#loading) this.#catchUp();
  }

  async #catchUp() {
    this.#loading = true;
    while (this.#shown !== this.#wanted) {
      const asked = this.#wanted;
      try {
        const parts = await partsOf(await call("GET", `/api/runs/${asked.run}/${this.#topic}`));
        if (asked.run === this.#wanted.run) this.#element.replaceChildren(...parts);
        this.#shown = asked;
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 429)) {
          this.#say(`The ${this.#topic} could not be drawn. ${messageOf(error)}`);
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
 * @param {Section} section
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
