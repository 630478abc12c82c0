package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.plan.placement.PlacementOptions;

/** PESA (Dai et al., INFOCOM 2016): the best policy's best division of chargers among its areas. */
public final class Pesa {
  private static final double PAPER_EPSILON = 0.8;
  private static final double WORK_BUDGET = 200e6;
  private static final double MAX_SQUARES_PER_RANGE = 250;
  private static final double MAX_ITEMS = 1e6;
  private static final double MAX_NODE_VISITS = 1e8;

  /** With no epsilon given, the grid is widened until {@link #size} is at most this. */
  private static final double AUTO_GRID_SIZE = 0.1;

  private final PlacementContext ground;
  private final PlacementOptions options;
  private final double epsilon;
  private final Map<List<Point>, List<List<Pose>>> layoutsByBlock = new HashMap<>();
  private List<List<List<Point>>> policies = List.of();
  private double sideM;
  private boolean proven = true;

  private Pesa(PlacementContext ground, PlacementOptions options) {
    this.ground = ground;
    this.options = options;
    epsilon = Objects.requireNonNullElse(options.epsilon(), PAPER_EPSILON);
    sideM = gridSideM(ground.radiator, ground.problem.count(), epsilon);
  }

  public static List<Pose> place(PlacementContext ground, PlacementOptions options) {
    Pesa pesa = new Pesa(ground, options);
    if (!pesa.prepare()) {
      throw new BadInputException(
          "the problem is too large for PESA, whose grid at epsilon "
              + Numbers.brief(pesa.epsilon)
              + " has squares of "
              + Numbers.brief(gridSideM(ground.radiator, ground.problem.count(), pesa.epsilon))
              + " m; use the default algorithm"
              + (options.epsilon() == null ? "" : ", a larger epsilon or none"));
    }
    return pesa.bestPolicy();
  }

  /** No chargers, where {@link #place} would refuse. */
  static List<Pose> placeIfSmall(PlacementContext ground, PlacementOptions options) {
    Pesa pesa = new Pesa(ground, options);
    return !options.progress().shouldStop() && pesa.prepare() ? pesa.bestPolicy() : List.of();
  }

  /** The paper's δ. Algorithm 3 hands half of epsilon to Algorithm 1, which splits it again. */
  static double gridSideM(Radiator radiator, int count, double epsilon) {
    double gridError = epsilon / 2 - Math.min(epsilon / 4, 1.0 / (count + 2));
    return Math.sqrt(2)
        / 4
        * Math.min(
            radiator.falloffM() * (1 / Math.sqrt(1 - gridError) - 1), gridError * radiator.rangeM);
  }

  /** Settles the policies and the grid; false if they are too large. */
  private boolean prepare() {
    double rangeM = ground.radiator.rangeM;
    boolean mayWiden = options.epsilon() == null;
    long period = DoublePartition.period(epsilon);
    if ((!mayWiden && rangeM / sideM > MAX_SQUARES_PER_RANGE)
        || DoublePartition.isTooLarge(ground.nodes, rangeM, period)) {
      return false;
    }
    policies = DoublePartition.policies(ground.nodes, rangeM, period);
    double paperSideM = sideM;
    while (mayWiden && size() > AUTO_GRID_SIZE && sideM < rangeM / 2) {
      sideM *= 1.2;
    }
    if (sideM > paperSideM) {
      ground.note(
          "PESA's squares were widened from "
              + Numbers.brief(paperSideM)
              + " m to "
              + Numbers.brief(sideM)
              + " m to keep the problem small, so its guarantee does not apply.");
    }
    return size() <= 1;
  }

  private List<List<Point>> blocks() {
    return policies.stream().flatMap(List::stream).distinct().toList();
  }

  /** As a fraction of the largest problem that is taken on. */
  private double size() {
    double items = 0;
    double visits = 0;
    for (List<Point> block : blocks()) {
      Optional<Area> area = ground.areaServing(block);
      if (area.isPresent()) {
        double blockItems =
            PesaGrid.headings(ground)
                * PesaGrid.across(area.get().widthM(), sideM)
                * PesaGrid.across(area.get().heightM(), sideM);
        items += blockItems;
        visits +=
            blockItems
                * block.size()
                * Math.min(1, 2 * ground.radiator.rangeM / area.get().widthM());
      }
    }
    double reach = ground.radiator.rangeM / sideM / MAX_SQUARES_PER_RANGE;
    return Math.max(reach * reach, Math.max(items / MAX_ITEMS, visits / MAX_NODE_VISITS));
  }

  /** Algorithm 3. */
  private List<Pose> bestPolicy() {
    Set<List<Point>> sharing = new HashSet<>();
    policies.stream().filter(policy -> policy.size() > 1).forEach(sharing::addAll);
    List<List<Point>> blocks = blocks();
    for (List<Point> block : blocks) {
      options
          .progress()
          .report("PESA area " + (layoutsByBlock.size() + 1) + " of " + blocks.size());
      layoutsByBlock.put(
          block,
          layouts(block, sharing.contains(block), options.effort() * WORK_BUDGET / blocks.size()));
    }
    if (!proven) {
      ground.note(
          "A knapsack was too large to prove its answer the best, so PESA's guarantee is not proven here.");
    }
    return policies.stream()
        .map(this::divide)
        .max(Comparator.comparingDouble(Pose::utilityOf))
        .orElse(List.of());
  }

  /**
   * Algorithm 1 for each number of chargers, or only for all of them if no other area wants any.
   */
  private List<List<Pose>> layouts(List<Point> block, boolean shares, double work) {
    Optional<Area> area = ground.areaServing(block);
    if (area.isEmpty()) {
      return List.of();
    }
    SplittableRandom random = new SplittableRandom(options.seed());
    PesaGrid grid = new PesaGrid(ground, block, area.get(), sideM, random, options.progress());
    PesaKnapsack knapsack = new PesaKnapsack(ground, grid, random, options.progress());
    int maxChargers = ground.problem.count();
    List<List<Pose>> layouts = new ArrayList<>();
    for (int count = shares ? 1 : maxChargers; count <= maxChargers; count++) {
      PesaKnapsack.Packing packing =
          knapsack.solve(count, (long) (shares ? work / maxChargers : work) + 1);
      proven &= packing.proven();
      if (!layouts.isEmpty() && !packing.proven() && packing.poses().size() < count - 2) {
        break;
      }
      layouts.add(packing.poses());
    }
    return layouts;
  }

  /** Algorithm 2: the dynamic program over areas. Entry j is the best layout of at most j. */
  private List<Pose> divide(List<List<Point>> policy) {
    int maxChargers = ground.problem.count();
    List<List<Pose>> best = new ArrayList<>(Collections.nCopies(maxChargers + 1, List.of()));
    double[] utilities = new double[maxChargers + 1];
    for (List<Point> block : policy) {
      List<List<Pose>> layouts = layoutsByBlock.getOrDefault(block, List.of());
      double[] gains = layouts.stream().mapToDouble(Pose::utilityOf).toArray();
      for (int total = maxChargers; total > 0; total--) {
        for (int i = 0; i < gains.length; i++) {
          int rest = total - layouts.get(i).size();
          if (rest >= 0 && utilities[rest] + gains[i] > utilities[total]) {
            utilities[total] = utilities[rest] + gains[i];
            best.set(
                total, Stream.concat(best.get(rest).stream(), layouts.get(i).stream()).toList());
          }
        }
      }
    }
    return spacedAndValued(best.get(maxChargers));
  }

  /**
   * Drops poses that break the spacing, which may exceed the 2D between areas, and recomputes
   * utilities with the erased nodes included.
   */
  private List<Pose> spacedAndValued(List<Pose> poses) {
    List<Pose> kept = new ArrayList<>();
    for (Pose pose : poses) {
      if (kept.stream().noneMatch(other -> ground.areTooClose(pose, other))) {
        Optional.ofNullable(ground.pose(pose.x(), pose.y(), pose.headingDeg()))
            .ifPresent(kept::add);
      }
    }
    return kept;
  }
}
