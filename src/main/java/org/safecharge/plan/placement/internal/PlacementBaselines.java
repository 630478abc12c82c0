package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;
import org.safecharge.plan.placement.PlacementOptions;

/** The two baselines of the PESA paper. */
public final class PlacementBaselines {
  private static final int MAX_TRIALS = 100;
  private static final int MAX_DRAWS = 100_000;
  private static final int MAX_LATTICE = 5000;
  private static final int MAX_SHRINK_STEPS = 300;
  private static final double SHRINK_FACTOR = 0.98;

  /** Safety is not monotone in the side, so a few unsafe lattices do not end the search. */
  private static final int MAX_UNSAFE_LATTICES = 10;

  private static final double ROW_HEIGHT = Math.sqrt(3) / 2;

  private PlacementBaselines() {}

  /** Drops chargers at random, and ends when one finds no safe place in 100 trials. */
  public static List<Pose> random(PlacementContext ground, PlacementOptions options) {
    SplittableRandom random = new SplittableRandom(options.seed());
    Area area = ground.areaServing(ground.nodes).orElseThrow();
    SafetyCheck clearance = new SafetyCheck(ground);
    List<Pose> layout = new ArrayList<>();
    int failures = 0;
    for (int draw = 0;
        draw < MAX_DRAWS && failures < MAX_TRIALS && layout.size() < ground.problem.count();
        draw++) {
      Pose pose = ground.poseIn(area, random);
      if (pose != null && clearance.admits(layout, pose)) {
        layout.add(pose);
        failures = 0;
        if (options.progress().shouldStop()) {
          break;
        }
      } else if (pose != null) {
        failures++;
      }
    }
    return layout;
  }

  /** Tightens a lattice of equilateral triangles while it is safe, then thins it at random. */
  public static List<Pose> triangular(PlacementContext ground, PlacementOptions options) {
    Area area = ground.areaServing(ground.nodes).orElseThrow();
    double sideM = 1.01 * Math.max(2 * ground.radiator.rangeM, ground.problem.minSpacingM());
    if (isTooLarge(area, sideM)) {
      throw new BadInputException(
          "the area needs a triangular lattice of more than "
              + MAX_LATTICE
              + " points; use the default algorithm");
    }
    Pose anchor = anchor(ground, area, new SplittableRandom(options.seed()));
    if (anchor == null) {
      return List.of();
    }
    List<Pose> safest = new ArrayList<>();
    int failures = 0;
    for (int i = 0;
        i < MAX_SHRINK_STEPS && failures < MAX_UNSAFE_LATTICES && !isTooLarge(area, sideM);
        i++, sideM *= SHRINK_FACTOR) {
      List<Pose> lattice = lattice(ground, area, anchor.point(), sideM);
      failures = isSafe(ground, lattice) ? 0 : failures + 1;
      if (failures == 0 && lattice.size() >= Math.min(safest.size() + 1, ground.problem.count())) {
        safest = lattice;
      }
      if (options.progress().shouldStop()) {
        break;
      }
    }
    Collections.shuffle(safest, new Random(options.seed()));
    return safest.subList(0, Math.min(safest.size(), ground.problem.count()));
  }

  /** One point of every lattice: the centre, unless that is excluded. */
  private static @Nullable Pose anchor(
      PlacementContext ground, Area area, SplittableRandom random) {
    Pose anchor = ground.pose(area.minX() + area.widthM() / 2, area.minY() + area.heightM() / 2, 0);
    for (int draw = 0; draw < MAX_DRAWS && anchor == null; draw++) {
      anchor = ground.poseIn(area, random);
    }
    return anchor;
  }

  private static boolean isTooLarge(Area area, double sideM) {
    return (area.widthM() / sideM + 1) * (area.heightM() / (sideM * ROW_HEIGHT) + 1) > MAX_LATTICE;
  }

  private static boolean isSafe(PlacementContext ground, List<Pose> lattice) {
    SafetyCheck clearance = new SafetyCheck(ground);
    return IntStream.range(1, lattice.size())
        .allMatch(i -> clearance.admits(lattice.subList(0, i), lattice.get(i)));
  }

  private static List<Pose> lattice(
      PlacementContext ground, Area area, Point anchor, double sideM) {
    int rows = (int) (area.heightM() / (sideM * ROW_HEIGHT));
    int columns = (int) (area.widthM() / sideM) + 1;
    List<Pose> poses = new ArrayList<>();
    for (int row = -rows; row <= rows; row++) {
      for (int column = -columns; column <= columns; column++) {
        Point at =
            new Point(
                anchor.x() + sideM * (column + 0.5 * (row & 1)),
                anchor.y() + sideM * ROW_HEIGHT * row);
        Pose pose =
            (row == 0 && column == 0) || area.contains(at)
                ? ground.pose(at.x(), at.y(), headingFrom(ground, at))
                : null;
        if (pose != null) {
          poses.add(pose);
        }
      }
    }
    return poses;
  }

  private static double headingFrom(PlacementContext ground, Point at) {
    if (!ground.radiator.isDirectional()) {
      return 0;
    }
    Point nearest = Collections.min(ground.nodes, Comparator.comparingDouble(at::distanceTo));
    return Math.toDegrees(StrictMath.atan2(nearest.y() - at.y(), nearest.x() - at.x()));
  }
}
