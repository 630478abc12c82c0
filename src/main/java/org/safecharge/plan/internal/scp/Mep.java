package org.safecharge.plan.internal.scp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.StoppedException;

/**
 * The maximal EMR point by the method of Section V: a real point whose EMR is at least 1 − ε of the
 * highest. Half of ε goes to the chords, and no more than the rest to Fermat-Weber.
 */
public final class Mep {
  private static final double MIN_EPSILON = 1e-6;

  /** Fermat-Weber converges so fast that nothing is saved by allowing it more. */
  private static final double MAX_SOLVER_ERROR = 1e-3;

  private static final long MAX_STEPS = 5_000_000;

  private final List<Emitter> emitters;
  private final double tolerance;
  private final Runnable onStep;
  private long steps;

  Mep(Bench bench, Levels levels, double epsilon, Runnable onStep) {
    if (!(epsilon >= MIN_EPSILON && epsilon < 1)) {
      throw new BadInputException(
          "the MEP method's error must be at least 0.000001 and under 1, but is "
              + Numbers.brief(epsilon));
    }
    this.onStep = onStep;
    tolerance = Math.min(epsilon / 4, MAX_SOLVER_ERROR);
    emitters =
        IntStream.range(0, levels.size())
            .mapToObj(
                i ->
                    Emitter.of(
                        bench.chargers().get(i), bench.emrPerPower() * levels.get(i), epsilon / 2))
            .toList();
  }

  /**
   * The point, with the chargers at these levels.
   *
   * @throws BadInputException if there are too many faces
   * @throws Stopped if told to stop
   */
  public static Spot find(Bench bench, Levels levels, double epsilon, Progress progress) {
    levels.requireSize(bench.chargers().size());
    Mep mep = new Mep(bench, levels, epsilon, () -> StoppedException.check(progress));
    FaceSearch search =
        new FaceSearch(
            mep.tolerance,
            0,
            Double.POSITIVE_INFINITY,
            () -> {
              mep.step();
              if (mep.steps > MAX_STEPS) {
                throw new BadInputException(
                    "this bench has too many faces for the MEP method; raise epsilon, or use the certificate alone");
              }
            });
    Field.of(bench).at(levels.toArray()).apexes().forEach(search::updateBest);
    List<Emitter> on = mep.emitters.stream().filter(emitter -> emitter.emrPerMw() > 0).toList();
    // Each face is searched with the first charger that reaches it.
    for (int first = 0; first < on.size(); first++) {
      Emitter emitter = on.get(first);
      search.search(
          List.of(emitter),
          on.subList(first + 1, on.size()).stream().filter(emitter::mayMeet).toList());
    }
    return search.best().orElse(new Spot(0, 0, 0));
  }

  /** The MEP of a set among the points that all of it reaches, if its EMR is over the threshold. */
  Optional<Spot> over(double thresholdEmr, List<Integer> set) {
    FaceSearch search =
        new FaceSearch(tolerance, thresholdEmr, Double.POSITIVE_INFINITY, this::step);
    search.search(emitters(set), List.of());
    return search.best();
  }

  /** Whether a point that all of a set reaches is found over the threshold, with others on too. */
  boolean exceeds(double thresholdEmr, List<Integer> set, List<Integer> others) {
    FaceSearch search = new FaceSearch(tolerance, thresholdEmr, thresholdEmr, this::step);
    search.search(emitters(set), emitters(others));
    return search.best().isPresent();
  }

  boolean mayMeet(int charger, int other) {
    return emitters.get(charger).mayMeet(emitters.get(other));
  }

  long steps() {
    return steps;
  }

  private void step() {
    if (steps++ % 256 == 0) {
      onStep.run();
    }
  }

  private List<Emitter> emitters(List<Integer> chargers) {
    return chargers.stream().map(emitters::get).toList();
  }
}
