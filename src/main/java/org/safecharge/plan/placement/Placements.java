package org.safecharge.plan.placement;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.Planners;
import org.safecharge.plan.placement.internal.Annealer;
import org.safecharge.plan.placement.internal.Pesa;
import org.safecharge.plan.placement.internal.PlacementBaselines;
import org.safecharge.plan.placement.internal.PlacementContext;
import org.safecharge.plan.placement.internal.Pose;

/** The algorithms that place chargers, and the one place where their answers are certified. */
public final class Placements {
  /** The default first. */
  public static final List<String> ALGORITHMS =
      List.of(Planners.DEFAULT, "pesa", "random", "triangular");

  private Placements() {}

  /**
   * A placement whose certificate is safe, whatever the algorithm proposed.
   *
   * @throws BadInputException for an unknown algorithm, or a problem too large for it
   */
  public static Placement place(
      PlacementProblem problem, String algorithm, PlacementOptions options) {
    Function<PlacementContext, List<Pose>> method = method(algorithm, options);
    PlacementContext ground = new PlacementContext(problem);
    Optional<String> obstacle = ground.obstacle();
    if (obstacle.isPresent()) {
      return certified(problem, List.of(), List.of(obstacle.get()));
    }
    List<Pose> poses = new ArrayList<>(method.apply(ground));
    poses.sort(Comparator.comparingDouble(Pose::utility).reversed());
    List<String> notes = new ArrayList<>(ground.notes());
    Placement placement = certified(problem, poses, notes);
    while (!placement.certificate().safe()) {
      notes.add("A charger was left out, because the layout could not be proven safe with it.");
      poses.remove(leastUsefulAtPeak(placement));
      placement = certified(problem, poses, notes);
    }
    if (options.progress().shouldStop()) {
      notes.add("The search was stopped early; this is its best layout so far.");
    }
    if (poses.size() < problem.count()) {
      notes.add(
          "Only "
              + poses.size()
              + " of "
              + problem.count()
              + " chargers were placed: the search found no useful place for another within the limit, area and spacing.");
    }
    return new Placement(placement.bench(), placement.certificate(), placement.objective(), notes);
  }

  private static Function<PlacementContext, List<Pose>> method(
      String algorithm, PlacementOptions options) {
    return switch (algorithm.toLowerCase(Locale.ROOT)) {
      case Planners.DEFAULT -> ground -> Annealer.place(ground, options);
      case "pesa" -> ground -> Pesa.place(ground, options);
      case "random" -> ground -> PlacementBaselines.random(ground, options);
      case "triangular" -> ground -> PlacementBaselines.triangular(ground, options);
      default ->
          throw new BadInputException(
              "there is no placement algorithm '"
                  + algorithm
                  + "'; choose from "
                  + String.join(", ", ALGORITHMS));
    };
  }

  private static int leastUsefulAtPeak(Placement placement) {
    List<Charger> chargers = placement.bench().chargers();
    Point peak = placement.certificate().peak().point();
    return IntStream.range(0, chargers.size())
        .filter(i -> chargers.get(i).powerMw(peak) > 0)
        .max()
        .orElse(chargers.size() - 1);
  }

  private static Placement certified(
      PlacementProblem problem, List<Pose> poses, List<String> notes) {
    List<Charger> chargers = new ArrayList<>();
    for (Pose pose : poses) {
      chargers.add(
          new Charger(
              "c" + (chargers.size() + 1), pose.point(), pose.headingDeg(), problem.model()));
    }
    Bench bench = problem.bench().withChargers(chargers);
    Levels full = Levels.all(chargers.size(), 1);
    double powerMw =
        bench.nodes().stream().mapToDouble(node -> bench.powerMw(full, node.position())).sum();
    return new Placement(
        bench, Exposure.certify(bench, full), bench.utilityPerPower() * powerMw, notes);
  }
}
