package org.safecharge.simulation.field;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;

/** The walls, floor and ceiling of a room. Heights count from the plane of the chargers. */
record Enclosure(Area floorPlan, List<Surface> surfaces) {
  static final int X = 0;
  static final int Y = 1;
  static final int Z = 2;

  /** Nobody aims a charger at a wall nearer than this, and a calibration walks about as far. */
  private static final double MIN_THROW_M = 2.5;

  /** From a keep-out disc to a wall. */
  private static final double MIN_WALL_CLEARANCE_M = 0.35;

  private static final double METAL_WALL_CHANCE = 0.1;

  /** The plane at {@code placeM} along an axis. */
  record Surface(int axis, double placeM, Material material) {}

  static Enclosure around(Bench bench, SplittableRandom random) {
    Area things = Area.around(bench);
    List<Point> held = new ArrayList<>();
    double keepOutM = 0;
    for (Charger charger : bench.chargers()) {
      held.add(charger.pointAt(MIN_THROW_M, 0));
      keepOutM = Math.max(keepOutM, charger.model().keepOutM());
    }
    // One draw for all four walls, so that some rooms are cramped and some are spacious.
    double minGapM = keepOutM + MIN_WALL_CLEARANCE_M;
    double[] gapsM = random.doubles(4, minGapM, minGapM + random.nextDouble(0.2, 2.5)).toArray();
    held.add(new Point(things.minX() - gapsM[0], things.minY() - gapsM[1]));
    held.add(new Point(things.maxX() + gapsM[2], things.maxY() + gapsM[3]));
    Area plan = Area.around(held);

    double[] wallsM = {plan.minX(), plan.maxX(), plan.minY(), plan.maxY()};
    Material built = masonry(random);
    List<Surface> surfaces = new ArrayList<>();
    for (int wall = 0; wall < 4; wall++) {
      Material material = random.nextDouble() < METAL_WALL_CHANCE ? Material.METAL : built;
      surfaces.add(new Surface(wall < 2 ? X : Y, wallsM[wall], material));
    }
    double tableM = random.nextDouble(0.7, 1.2);
    surfaces.add(new Surface(Z, -tableM, Material.CONCRETE));
    surfaces.add(new Surface(Z, random.nextDouble(2.4, 3.4) - tableM, masonry(random)));
    return new Enclosure(plan, List.copyOf(surfaces));
  }

  private static Material masonry(SplittableRandom random) {
    return random.nextBoolean() ? Material.CONCRETE : Material.PLASTERBOARD;
  }

  /** The surfaces that each ray meets, up to two of them. The first ray is the direct one. */
  List<List<Surface>> paths() {
    List<List<Surface>> paths = new ArrayList<>();
    paths.add(List.of());
    for (Surface first : surfaces) {
      paths.add(List.of(first));
      for (Surface second : surfaces) {
        // Surfaces at right angles give the same image in either order.
        if (!first.equals(second) && first.axis() <= second.axis()) {
          paths.add(List.of(first, second));
        }
      }
    }
    return paths;
  }

  /** The point itself, or where a wall stops someone who walks towards it. */
  Point nearestInside(Point point) {
    return floorPlan.contains(point)
        ? point
        : new Point(
            Math.max(floorPlan.minX(), Math.min(floorPlan.maxX(), point.x())),
            Math.max(floorPlan.minY(), Math.min(floorPlan.maxY(), point.y())));
  }
}
