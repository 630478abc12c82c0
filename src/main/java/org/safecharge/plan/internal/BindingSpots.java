package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.internal.FieldAtLevels;
import org.safecharge.exposure.internal.Powers;
import org.safecharge.exposure.internal.SurveyedField;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;

/**
 * Finds where a survey's next readings are worth most: at the places where the surveyed bound holds
 * a plan back, and is uncertain enough to come down.
 */
public final class BindingSpots {
  /** Readings nearer each other than this tell much the same. */
  private static final double MIN_SPACING_M = 0.15;

  private static final double TILE_M = 0.08;

  /** Places under this share of the limit will not bind soon. */
  private static final double NEAR_SHARE = 0.8;

  /** A place that is well known gains less from a reading, so uncertainty counts extra. */
  private static final double EXPLORATION_WEIGHT = 0.5;

  /**
   * On/off plans rarely reach the limit, so plan for a slightly higher one to see which places
   * bind.
   */
  private static final double ON_OFF_LIMIT_FACTOR = 1.12;

  /** The next plan may use a charger that this one leaves off. */
  private static final double MIN_LEVEL = 0.2;

  /** A place to read, and the surveyed chargers there, the least certain first. */
  public record Choice(Point point, List<Part> parts) {}

  /**
   * One charger at a place.
   *
   * @param share of the variance of the bound there
   * @param emr at full level
   */
  public record Part(int charger, double share, Estimate emr) {}

  private record Candidate(Point point, double score) {}

  private final PlanRequest request;
  private final SurveyedField field;
  private final double[] levels;

  /** Plans, roughly, on a bench that has a survey. */
  public BindingSpots(PlanRequest request) {
    this.request = request;
    Bench bench = request.bench();
    field = SurveyedField.coarse(bench);
    Proposal plan =
        request.problem() == Problem.ONOFF
            ? OnOffPlanner.propose(
                PlanRequest.of(
                        bench.withLimitEmr(ON_OFF_LIMIT_FACTOR * bench.limit().emr()),
                        Problem.ONOFF)
                    .withGains(request.gains())
                    .withProgress(request.progress()),
                field)
            : LevelPlanner.propose(request, field);
    levels = plan.levels().toArray();
  }

  /**
   * Up to {@code count} places, the best first.
   *
   * @param reachable the nearest place to a given one that the meter may go to, if there is one
   */
  public List<Choice> choose(int count, Function<Point, Optional<Point>> reachable) {
    List<Choice> chosen = new ArrayList<>();
    Bench bench = request.bench();
    // Foil is measured against the bare charger, which must therefore be allowed on alone.
    for (int i = 0; i < levels.length && chosen.size() < count / 2; i++) {
      double[] alone = new double[levels.length];
      alone[i] = 1;
      FieldAtLevels.Bracket peak = field.peak(alone, Double.POSITIVE_INFINITY);
      if (peak.ceiling() > bench.limit().allowedEmr()
          && expectedEmr(peak.best().point(), alone) < bench.limit().allowedEmr()) {
        reachable.apply(peak.best().point()).ifPresent(point -> chosen.add(choice(point, alone)));
      }
    }
    double[] weights = Arrays.stream(levels).map(level -> Math.max(level, MIN_LEVEL)).toArray();
    double[] state = Arrays.stream(levels).anyMatch(level -> level > 0) ? levels : weights;
    double peakEmr = field.peak(state, Double.POSITIVE_INFINITY).best().emr();
    for (double share = NEAR_SHARE; share > 0.1 && chosen.size() < count; share /= 2) {
      List<Candidate> candidates =
          field.above(state, share * peakEmr, TILE_M, 0.01).stream()
              .flatMap(excess -> reachable.apply(excess.best().point()).stream())
              .map(point -> new Candidate(point, score(field.at(point), state)))
              .sorted(Comparator.comparingDouble(Candidate::score).reversed())
              .toList();
      for (Candidate candidate : candidates) {
        if (chosen.size() < count
            && chosen.stream()
                .allMatch(other -> other.point.distanceTo(candidate.point) >= MIN_SPACING_M)) {
          chosen.add(choice(candidate.point, weights));
        }
      }
    }
    return chosen;
  }

  private static double score(Powers powers, double[] state) {
    return powers.bound(state) + EXPLORATION_WEIGHT * powers.margin(state);
  }

  private double expectedEmr(Point point, double[] state) {
    return request.bench().emrPerPower() * field.at(point).expected(state);
  }

  private Choice choice(Point point, double[] state) {
    Powers powers = field.at(point);
    double margin = Math.max(powers.margin(state), Double.MIN_NORMAL);
    double perMw = request.bench().emrPerPower();
    return new Choice(
        point,
        IntStream.range(0, state.length)
            .filter(i -> powers.margin(i) > 0)
            .mapToObj(
                i ->
                    new Part(
                        i,
                        Math.pow(state[i] * powers.margin(i) / margin, 2),
                        new Estimate(
                            perMw * powers.expected(i),
                            perMw * (powers.expected(i) + powers.margin(i)))))
            .sorted(Comparator.comparingDouble(Part::share).reversed())
            .toList());
  }
}
