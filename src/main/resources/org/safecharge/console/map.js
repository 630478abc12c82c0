// @ts-check
// A floor plan in metres, coloured by the model's field or by a sweep's readings.

import { html, svg } from "./dom.js";
import { fieldOf } from "./field.js";
import { emr, place } from "./format.js";
import { Frame } from "./frame.js";
import { hasKeepOut, isKeptOut, keepOutDiscs, keepOutKey } from "./keep-out.js";
import { Scale } from "./scale.js";
import { SurveyedField } from "./surveyed-field.js";
import * as symbols from "./symbols.js";

/** @import { Floor, Levels, Placed, Point, SweepPoint } from "./types.js" */

/**
 * @typedef {object} Scene
 * @property {string} title
 * @property {Floor} bench
 * @property {Levels} levels
 * @property {number} limit
 * @property {SweepPoint[]} [points] readings to show in place of the model's field
 * @property {Placed[]} [meters] where they are now
 * @property {Point & {label: string, over: boolean}} [peak]
 * @property {Point} [target]
 */

const LEGEND_HEIGHT = 68;
const KEY_ROW_HEIGHT = 20;
// Pixels times chargers. A crowded bench is painted coarser, so that the page stays responsive.
const MOST_FIELD_TERMS = 4e6;

export class FloorMap {
  #canvas = html("canvas");
  #drawing = svg("svg", { role: "img" });
  #readout = html("output", { class: "readout" });
  #element;
  #mostHeight;
  /** @type {Scene | null} */
  #scene = null;
  #drawn = "";
  #painted = "";
  #surveyed = new SurveyedField(() => {
    this.#drawn = "";
    this.#drawSoon();
  });

  /**
   * @param {HTMLElement} element
   * @param {() => number} mostHeight of the floor itself, in pixels
   */
  constructor(element, mostHeight) {
    this.#element = element;
    this.#mostHeight = mostHeight;
    element.classList.add("map");
    element.append(this.#canvas, this.#drawing, this.#readout);
    element.addEventListener("pointerleave", () => (this.#readout.value = ""));
    new ResizeObserver(() => this.#drawSoon()).observe(element);
  }

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    this.#drawSoon();
  }

  #drawSoon() {
    requestAnimationFrame(() => {
      const width = this.#element.clientWidth;
      const wanted = JSON.stringify([width, this.#scene]);
      if (this.#scene && width > 0 && wanted !== this.#drawn) {
        this.#drawn = wanted;
        this.#draw(this.#scene, width);
      }
    });
  }

  /**
   * @param {Scene} scene
   * @param {number} width
   */
  #draw(scene, width) {
    const { bench, levels, limit, points, peak, target } = scene;
    const marks = [peak, target].filter((mark) => mark !== undefined);
    const inView = [
      ...bench.chargers,
      ...bench.nodes,
      ...bench.meters,
      ...(points ?? []),
      ...marks,
    ];
    const frame = new Frame(inView, width, this.#mostHeight());
    const scale = new Scale(limit, points ? limit : limit * (1 - bench.margin));
    const plot = svg(
      "svg",
      { x: frame.left, y: frame.top, width: frame.width, height: frame.height },
      ...(points ? symbols.sweep(frame, scale, points, bench) : [keepOutDiscs(frame, bench)]),
      ...symbols.chargers(frame, bench, levels, !points),
      ...(points ? [] : symbols.sensors(frame, bench.nodes, scene.meters ?? bench.meters)),
      peak && symbols.peak(frame, peak),
      target && symbols.target(frame, target),
    );
    // A measured map has no row of symbols, which leaves that row free.
    const extraRow = hasKeepOut(bench) && !points ? KEY_ROW_HEIGHT : 0;
    this.#drawing.setAttribute("aria-label", scene.title);
    this.#drawing.setAttribute("width", String(width));
    this.#drawing.setAttribute("height", String(frame.fullHeight + LEGEND_HEIGHT + extraRow));
    this.#drawing.replaceChildren(
      plot,
      frame.axes(),
      scale.legend(frame.left, frame.fullHeight, Math.min(frame.width, 440)),
      points ? "" : symbols.key(frame.left, frame.fullHeight + 58),
      hasKeepOut(bench) ? keepOutKey(frame.left, frame.fullHeight + 58 + extraRow) : "",
    );
    this.#element.classList.toggle("measured", Boolean(points));
    this.#readout.value = "";
    this.#drawing.onpointermove = null;
    if (!points) this.#showField(scene, frame, scale);
  }

  /**
   * @param {Scene} scene
   * @param {Frame} frame
   * @param {Scale} scale
   */
  #showField({ bench, levels }, frame, scale) {
    const field = bench.statistical ? this.#surveyed.of(bench, levels) : fieldOf(bench, levels);
    // Blank until it is known: the sectors, or the last levels, are not what is certified.
    this.#canvas.style.visibility = field ? "" : "hidden";
    this.#element.setAttribute("aria-busy", String(!field));
    if (!field) return;
    const wanted = JSON.stringify([bench, levels, frame, scale]);
    if (wanted !== this.#painted) {
      this.#painted = wanted;
      const chargersOn = Object.values(levels).filter((level) => level > 0).length;
      const terms = frame.width * frame.height * chargersOn;
      this.#paint(field, frame, scale, Math.max(1, Math.sqrt(terms / MOST_FIELD_TERMS)));
    }
    this.#drawing.onpointermove = ({ clientX, clientY }) => {
      const box = this.#canvas.getBoundingClientRect();
      const inside =
        clientX >= box.left && clientX <= box.right && clientY >= box.top && clientY <= box.bottom;
      const point = frame.toFloor(clientX - box.left, clientY - box.top);
      const here = field(point.x, point.y);
      const known = Number.isNaN(here) ? "Not drawn" : emr(here);
      const value = isKeptOut(bench, point) ? "Keep-out, not covered" : known;
      this.#readout.value = inside ? `${value} at ${place(point)}` : "";
    };
  }

  /**
   * @param {(x: number, y: number) => number} field
   * @param {Frame} frame
   * @param {Scale} scale
   * @param {number} grain screen pixels to one painted pixel
   */
  #paint(field, frame, scale, grain) {
    const image = new ImageData(Math.ceil(frame.width / grain), Math.ceil(frame.height / grain));
    const { width, height, data } = image;
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const { x, y } = frame.toFloor(
          ((column + 0.5) * frame.width) / width,
          ((row + 0.5) * frame.height) / height,
        );
        const value = field(x, y);
        if (Number.isNaN(value)) continue;
        const rgb = scale.rgb(value, column + row);
        const offset = 4 * (row * width + column);
        [data[offset], data[offset + 1], data[offset + 2]] = rgb;
        data[offset + 3] = 255;
      }
    }
    Object.assign(this.#canvas, { width, height });
    Object.assign(this.#canvas.style, {
      left: `${frame.left}px`,
      top: `${frame.top}px`,
      width: `${frame.width}px`,
      height: `${frame.height}px`,
    });
    this.#canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
