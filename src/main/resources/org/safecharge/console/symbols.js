// @ts-check
// What stands on a map: equipment, readings and marks.

import { svg } from "./dom.js";
import { boundSign, percent } from "./format.js";
import { isKeptOut, keepOutDiscs } from "./keep-out.js";

/** @import { Frame } from "./frame.js" */
/** @import { Scale } from "./scale.js" */
/** @import { Charger, Floor, Levels, Placed, Point, SweepPoint } from "./types.js" */

const MOST_LABELLED = 40;
const CELL_TEXT_REACH_PX = 12;
const NODE = "M-5-5h10v10h-10z";
const METER = "M0-10 10 0 0 10-10 0z";
const PEAK = "M-8-8 8 8M-8 8 8-8";

/**
 * @param {Frame} frame
 * @param {Point} point
 * @param {string} className
 * @param {import("./dom.js").Child[]} children
 */
function at(frame, point, className, ...children) {
  const { x, y } = frame.toScreen(point);
  return svg("g", { class: className, transform: `translate(${x} ${y})` }, ...children);
}

/**
 * The beam out to half power, which is how its width is usually stated. A calibrated beam falls in
 * many steps, and its first is much narrower.
 * @param {Charger} charger
 * @param {number} radius
 */
function sector({ heading, lobes }, radius) {
  const strong = lobes.filter(({ share }) => share > lobes[0].share / 2);
  const halfPowerDeg = Math.max(...strong.map((lobe) => lobe.sector));
  const widthDeg = Math.min(halfPowerDeg, 359.99);
  const [from, to] = [-0.5, 0.5].map((side) => {
    const angle = ((heading + side * widthDeg) * Math.PI) / 180;
    return `${radius * Math.cos(angle)} ${-radius * Math.sin(angle)}`;
  });
  const start = halfPowerDeg < 360 ? "M0 0L" : "M";
  return `${start}${from}A${radius} ${radius} 0 ${widthDeg > 180 ? 1 : 0} 0 ${to}z`;
}

/**
 * @param {Frame} frame
 * @param {Floor} bench
 * @param {Levels} levels
 * @param {boolean} withSectors
 */
export function chargers(frame, bench, levels, withSectors) {
  const labelled = bench.chargers.length <= MOST_LABELLED;
  return bench.chargers.map((charger) => {
    const level = levels[charger.id] ?? 0;
    const name =
      withSectors && level > 0 && level < 1 ? `${charger.id} ${percent(level)}` : charger.id;
    const facesUp = Math.sin((charger.heading * Math.PI) / 180) > 0;
    return at(
      frame,
      charger,
      level > 0 ? "charger on" : "charger",
      withSectors &&
        svg("path", { class: "sector", d: sector(charger, charger.range * frame.pixelsPerM) }),
      withSectors && svg("path", { class: "facing", d: sector(charger, labelled ? 24 : 8) }),
      // Over readings it is a ring, which leaves the number under it in view.
      svg("circle", { class: "body", r: labelled ? (withSectors ? 5 : 12) : 2 }),
      labelled && svg("text", { class: "label middle", y: facesUp ? 25 : -16 }, name),
    );
  });
}

/**
 * Nodes and meters. Those that stand together share one label.
 * @param {Frame} frame
 * @param {Placed[]} nodes
 * @param {Placed[]} meters
 */
export function sensors(frame, nodes, meters) {
  const shapes = [
    ...meters.map((meter) => at(frame, meter, "meter", svg("path", { d: METER }))),
    ...nodes.map((node) => at(frame, node, "node", svg("path", { d: NODE }))),
  ];
  if (shapes.length > MOST_LABELLED) return shapes;
  /** @type {Placed[][]} */
  const groups = [];
  for (const one of [...nodes, ...meters]) {
    const near = groups.find(
      ([first]) => Math.hypot(first.x - one.x, first.y - one.y) * frame.pixelsPerM < 16,
    );
    if (near) near.push(one);
    else groups.push([one]);
  }
  const labels = groups.flatMap((group) =>
    group.map(({ id }, line) =>
      at(frame, group[0], "", svg("text", { class: "label middle", y: 24 + 13 * line }, id)),
    ),
  );
  return [...shapes, ...labels];
}

/**
 * A cell for each point of the grid, and a dot for each reading off it. Dots and keep-out discs hide
 * the cells' colours, but not their numbers.
 * @param {Frame} frame
 * @param {Scale} scale
 * @param {SweepPoint[]} points
 * @param {Floor} bench
 */
export function sweep(frame, scale, points, bench) {
  const isOnGrid = (/** @type {SweepPoint} */ { role }) => role === "grid" || role === "excluded";
  const grid = points.filter(isOnGrid);
  const offGrid = points.filter((point) => !isOnGrid(point));
  const width = spacing(
    grid.map((point) => point.x),
    frame,
  );
  const height = spacing(
    grid.map((point) => point.y),
    frame,
  );
  /** @type {SVGElement[]} */
  const onTop = [];
  const cells = grid.map((point) => {
    const { emr, censoring } = point;
    const box = svg("rect", { x: -width / 2, y: -height / 2, width, height });
    if (emr === undefined) {
      const excluded = point.role === "excluded";
      return at(frame, point, "cell empty", box, svg("text", { y: 4 }, excluded ? "×" : "○"));
    }
    box.setAttribute("fill", fillOf(scale, point));
    const text = boundSign(censoring) + (emr < 9.95 ? emr.toFixed(1) : emr.toFixed(0));
    const ink = emr > scale.ceiling ? "label" : scale.isLight(emr) ? "dark" : "light";
    const fits = width >= 7 * text.length + 2 && height >= 14;
    const reachM = CELL_TEXT_REACH_PX / frame.pixelsPerM;
    const marked = offGrid.some((other) => distanceM(other, point) < reachM);
    if (fits && (marked || isKeptOut(bench, point, reachM))) {
      onTop.push(at(frame, point, "cell read", svg("text", { y: 4, class: "label" }, text)));
      return at(frame, point, "cell", box);
    }
    return at(frame, point, "cell read", box, fits && svg("text", { y: 4, class: ink }, text));
  });
  const dots = offGrid.map((point) => {
    const tripped = point.role === "trip";
    // On a cell's centre it is wide enough to go round the number.
    const wide = tripped || grid.some((cell) => distanceM(cell, point) * frame.pixelsPerM < 5);
    return at(
      frame,
      point,
      `dot ${point.role === "contradiction" ? point.role : ""}`,
      svg("circle", { r: wide ? 13 : 5, fill: fillOf(scale, point) }),
      tripped && svg("text", { class: "label middle", y: -17 }, "tripped here"),
    );
  });
  return [...cells, keepOutDiscs(frame, bench), ...dots, ...onTop];
}

/**
 * @param {Point} from
 * @param {Point} to
 */
function distanceM(from, to) {
  return Math.hypot(to.x - from.x, to.y - from.y);
}

/**
 * A reading beyond the meter's range could be anything, so it never gets a safe colour.
 * @param {Scale} scale
 * @param {SweepPoint} point
 */
function fillOf(scale, { emr, censoring }) {
  if (emr === undefined) return "none";
  return scale.fill(censoring === "at-least" || censoring === "unknown" ? Infinity : emr);
}

/**
 * @param {number[]} coordinatesM
 * @param {Frame} frame
 */
function spacing(coordinatesM, frame) {
  const sorted = [...new Set(coordinatesM)].sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((value, i) => value - sorted[i]);
  const middleGap = gaps.sort((a, b) => a - b)[gaps.length >> 1];
  return middleGap ? middleGap * frame.pixelsPerM : 36;
}

/**
 * @param {Frame} frame
 * @param {Point & {label: string, over: boolean}} mark
 */
export function peak(frame, mark) {
  const onLeft = frame.toScreen(mark).x < frame.width / 2;
  return at(
    frame,
    mark,
    mark.over ? "peak over" : "peak",
    svg("path", { class: "halo", d: PEAK }),
    svg("path", { d: PEAK }),
    svg("text", { class: onLeft ? "label" : "label end", x: onLeft ? 16 : -16, y: -8 }, mark.label),
  );
}

/**
 * Where the operator is asked to go.
 * @param {Frame} frame
 * @param {Point} point
 */
export function target(frame, point) {
  const d = "M0-15a15 15 0 1 0 .01 0M0-24v14M0 24v-14M-24 0h14M24 0h-14";
  return at(frame, point, "target", svg("path", { class: "halo", d }), svg("path", { d }));
}

/**
 * @param {number} left
 * @param {number} top
 */
export function key(left, top) {
  const entries = [
    ["charger on", "M0-7a7 7 0 1 0 .01 0", "charger"],
    ["node", NODE, "node"],
    ["meter", METER, "meter"],
    ["peak", PEAK, "peak"],
  ];
  return svg(
    "g",
    { class: "key", transform: `translate(${left + 6} ${top})` },
    ...entries.map(([className, d, name], i) =>
      svg(
        "g",
        { transform: `translate(${i * 70 + (i > 0 ? 8 : 0)} 0)` },
        svg("g", { class: className, transform: "scale(.75)" }, svg("path", { class: "body", d })),
        svg("text", { x: 12, y: 4 }, name),
      ),
    ),
  );
}
