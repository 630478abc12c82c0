package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;

/** Draws the poses that the annealer tries: jumps to promising places, and small perturbations. */
final class PoseSampler {
  private static final int POOL_PER_CHARGER = 200;
  private static final int MAX_POOL = 20_000;
  private static final int MAX_CLIMB_STEPS = 80;

  private final PlacementContext ground;
  private final SplittableRandom random;
  private final Area area;

  /** Poses that reach a node, the most useful first. */
  private final List<Pose> pool = new ArrayList<>();

  PoseSampler(PlacementContext ground, SplittableRandom random, long work, Progress progress) {
    this.ground = ground;
    this.random = random;
    area = ground.areaServing(ground.nodes).orElseThrow();
    int size = Math.min(MAX_POOL, POOL_PER_CHARGER * (ground.problem.count() + 5));
    long end = ground.index.visits() + work;
    for (int draw = 0; draw < 50 * size && pool.size() < size; draw++) {
      if (pool.size() >= POOL_PER_CHARGER
          && (ground.index.visits() > end || progress.shouldStop())) {
        break;
      }
      Pose pose = randomPose();
      if (pose != null && pose.utility() > 0) {
        pool.add(random.nextBoolean() ? pose : hillClimb(pose));
      }
    }
    pool.sort(Comparator.comparingDouble(Pose::utility).reversed());
  }

  List<Pose> bestFirst() {
    return pool;
  }

  @Nullable Pose jump() {
    if (random.nextInt(4) == 0) {
      return randomPose();
    }
    Pose pose = pool.get((int) (pool.size() * random.nextDouble() * random.nextDouble()));
    return random.nextBoolean() ? pose : perturb(pose, 0.01);
  }

  /** Step sizes are log-uniform, from {@code minStep} times the range to half of it. */
  @Nullable Pose perturb(Pose pose, double minStep) {
    double size = 0.5 * StrictMath.pow(2 * minStep, random.nextDouble());
    double reachM = size * ground.radiator.rangeM;
    int kind = ground.radiator.isDirectional() ? random.nextInt(3) : 0;
    return ground.pose(
        pose.x() + (kind == 1 ? 0 : reachM * randomSigned()),
        pose.y() + (kind == 1 ? 0 : reachM * randomSigned()),
        pose.headingDeg() + (kind == 0 ? 0 : 360 * size * randomSigned()));
  }

  /** Anywhere, on a node, or near a node with that node in the beam. */
  private @Nullable Pose randomPose() {
    int kind = random.nextInt(8);
    if (kind < 2) {
      return ground.poseIn(area, random);
    }
    Point node = ground.nodes.get(random.nextInt(ground.nodes.size()));
    double distanceM =
        kind == 2 ? 0 : ground.radiator.rangeM * random.nextDouble() * (kind == 3 ? 0.1 : 1);
    double bearingDeg = 360 * random.nextDouble();
    Point at = node.moved(distanceM, bearingDeg);
    return ground.pose(
        at.x(), at.y(), bearingDeg + 180 + randomSigned() * ground.problem.model().sectorDeg() / 2);
  }

  private Pose hillClimb(Pose start) {
    Pose best = start;
    for (int left = random.nextInt(MAX_CLIMB_STEPS); left > 0; left--) {
      Pose next = perturb(best, 0.003);
      if (next != null && next.utility() > best.utility()) {
        best = next;
      }
    }
    return best;
  }

  private double randomSigned() {
    return 2 * random.nextDouble() - 1;
  }
}
