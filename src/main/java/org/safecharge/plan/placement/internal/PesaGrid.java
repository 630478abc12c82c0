package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;

/**
 * PESA's gridding of one area into a knapsack (its Algorithm 1, step 2): an item for each square
 * and heading, and a constraint for each square that a charger can reach.
 */
final class PesaGrid {
  private static final int DRAWS_PER_SQUARE = 6;
  private static final int MAX_HEADINGS = 24;

  /** An item's place: its square in the grid of constraints, and which heading it has. */
  record Item(Pose pose, int square, int heading) {}

  /** The items, the most useful first. */
  final List<Item> items = new ArrayList<>();

  /** For each heading, the squares that a charger reaches, as offsets from its own. */
  final int[][] offsets;

  /** The paper's Eq. 7 for those squares, as fractions of the limit. */
  final double[][] weights;

  final int squares;
  private final PlacementContext ground;
  private final double sideM;
  private final int border;
  private final int stride;

  PesaGrid(
      PlacementContext ground,
      List<Point> nodes,
      Area area,
      double sideM,
      SplittableRandom random,
      Progress progress) {
    this.ground = ground;
    this.sideM = sideM;
    border = (int) (ground.radiator.rangeM / sideM) + 2;
    int columns = (int) across(area.widthM(), sideM);
    int rows = (int) across(area.heightM(), sideM);
    stride = columns + 2 * border;
    squares = stride * (rows + 2 * border);
    offsets = new int[headings(ground)][];
    weights = new double[offsets.length][];
    NodeIndex served = new NodeIndex(nodes, ground.radiator);
    for (int heading = 0; heading < offsets.length; heading++) {
      weigh(heading);
      for (int row = 0; row < rows && (items.isEmpty() || !progress.shouldStop()); row++) {
        for (int column = 0; column < columns; column++) {
          double x = area.minX() + column * sideM;
          double y = area.minY() + row * sideM;
          Area square = new Area(x, x + sideM, y, y + sideM);
          Pose pose = bestSubarea(square, heading, served, random);
          if (pose != null) {
            items.add(new Item(pose, (row + border) * stride + column + border, heading));
          }
        }
      }
    }
    items.sort(Comparator.comparingDouble(item -> -item.pose.utility()));
  }

  static int headings(PlacementContext ground) {
    return ground.radiator.isDirectional()
        ? (int) Math.min(MAX_HEADINGS, Math.ceil(720 / ground.problem.model().sectorDeg()))
        : 1;
  }

  static double across(double lengthM, double sideM) {
    return Math.max(1, Math.ceil(lengthM / sideM));
  }

  /**
   * The nodes' circles cut a square into subareas, each with one random point. They all weigh the
   * same in every constraint, so only the most useful one can matter.
   */
  private @Nullable Pose bestSubarea(
      Area square, int heading, NodeIndex served, SplittableRandom random) {
    Set<Long> subareas = new HashSet<>();
    Pose best = null;
    for (int draw = 0; draw < DRAWS_PER_SQUARE; draw++) {
      Pose pose =
          ground.pose(
              square.minX() + sideM * random.nextDouble(),
              square.minY() + sideM * random.nextDouble(),
              headingDeg(heading),
              served);
      if (pose != null
          && pose.utility() > 0
          && square.contains(pose.point())
          && subareas.add(served.reachedHash(pose))
          && (best == null || pose.utility() > best.utility())) {
        best = pose;
      }
    }
    return best;
  }

  private double headingDeg(int heading) {
    return Math.rint(360.0 * heading / offsets.length);
  }

  private void weigh(int heading) {
    Radiator radiator = ground.radiator;
    Pose origin = PlacementContext.facing(new Point(0, 0), headingDeg(heading));
    IntStream.Builder reached = IntStream.builder();
    DoubleStream.Builder loads = DoubleStream.builder();
    for (int row = -border; row <= border; row++) {
      for (int column = -border; column <= border; column++) {
        double gapM =
            origin.distanceTo(
                Math.max(0, Math.abs(column) - 1) * sideM, Math.max(0, Math.abs(row) - 1) * sideM);
        double x = column * sideM;
        double y = row * sideM;
        double share = radiator.share(origin, x, y, origin.distanceTo(x, y), 1.4143 * sideM);
        if (gapM <= radiator.rangeM + ChargerModel.TOUCH_M && share > 0) {
          reached.add(row * stride + column);
          loads.add(share * radiator.onAxisMw(gapM) / ground.allowedMw);
        }
      }
    }
    offsets[heading] = reached.build().toArray();
    weights[heading] = loads.build().toArray();
  }
}
