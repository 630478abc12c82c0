// @ts-check
// The sector model's field, for drawing only. Every certificate comes from the daemon.

/** @import { Floor, Levels } from "./types.js" */

const RADIANS_PER_DEGREE = Math.PI / 180;

/**
 * @param {Floor} bench
 * @param {Levels} levels
 * @returns {(x: number, y: number) => number} EMR, with the ambient field
 */
export function fieldOf(bench, levels) {
  const beams = bench.chargers
    .filter((charger) => levels[charger.id] > 0)
    .map((charger) => ({
      charger,
      strength: bench.emrPerPower * levels[charger.id],
      axisX: Math.cos(charger.heading * RADIANS_PER_DEGREE),
      axisY: Math.sin(charger.heading * RADIANS_PER_DEGREE),
      lobes: charger.lobes.map(({ sector, share }) => ({
        share,
        leastCosine: sector >= 360 ? -2 : Math.cos((sector / 2) * RADIANS_PER_DEGREE),
      })),
    }));
  return (x, y) => {
    let sum = bench.ambient;
    for (const { charger, strength, axisX, axisY, lobes } of beams) {
      const dx = x - charger.x;
      const dy = y - charger.y;
      const distance = Math.sqrt(dx * dx + dy * dy);
      if (distance > charger.range) continue;
      const along = dx * axisX + dy * axisY;
      const share = lobes.find(({ leastCosine }) => along >= leastCosine * distance)?.share ?? 0;
      const span = Math.max(distance, charger.keepOut) + charger.beta;
      sum += strength * (Math.sqrt(share * charger.alpha) / span + charger.echo) ** 2;
    }
    return sum;
  };
}
