package org.safecharge.plan.budget.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.FieldAtLevels;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.Allocation;
import org.safecharge.plan.internal.LoneChargers;
import org.safecharge.plan.internal.ViolationFinder;

/**
 * Turns proposed levels into an {@link Allocation}, first lowering them until they are proven to
 * keep any limit.
 */
public final class AllocationCertifier {
  private AllocationCertifier() {}

  public static Allocation finish(ReceivedPower reception, int[] proposed, Progress progress) {
    int[] levels = proposed.clone();
    List<String> notes = new ArrayList<>();
    Certificate certificate = null;
    Optional<Bench> bench = reception.problem.bench();
    if (bench.isPresent()) {
      certificate = lowerUntilSafe(reception, bench.get(), levels);
      if (!Arrays.equals(levels, proposed)) {
        notes.add("The levels could not be proven to keep the limit, so they were lowered.");
      }
      notes.addAll(loneChargerNote(bench.get(), reception.maxLevel));
    }
    if (Arrays.stream(reception.reach).allMatch(stays -> stays.size() == 0)) {
      notes.add(
          "No node is in range of any site, even at the highest level, so nothing is charged.");
    }
    if (progress.shouldStop()) {
      notes.add("The search was stopped early; these are its best levels so far.");
    }
    return new Allocation(
        reception.problem,
        Arrays.stream(levels).boxed().toList(),
        reception.quality(levels),
        null,
        certificate,
        notes);
  }

  static double[] fractions(int[] levels, int maxLevel) {
    return Arrays.stream(levels).mapToDouble(level -> (double) level / maxLevel).toArray();
  }

  private static List<String> loneChargerNote(Bench bench, int maxLevel) {
    return IntStream.range(0, bench.chargers().size())
        .mapToDouble(site -> LoneChargers.highestLevel(bench, site))
        .filter(highest -> highest < 1)
        .limit(1)
        .mapToObj(
            highest ->
                "One charger alone breaks the limit at any level over "
                    + (int) (highest * maxLevel + 1e-9)
                    + ".")
        .toList();
  }

  private static Certificate lowerUntilSafe(ReceivedPower reception, Bench bench, int[] levels) {
    double[] receivedMw = reception.receivedMw(levels);
    ViolationFinder violationFinder =
        new ViolationFinder(Field.of(bench), bench.limit().allowedEmr());
    while (true) {
      Levels now = Levels.of(fractions(levels, reception.maxLevel));
      Certificate certificate = Exposure.certify(bench, now);
      if (certificate.safe()) {
        return certificate;
      }
      if (!lowerAt(certificate.peak().point(), reception, bench, levels, receivedMw)) {
        reception.step(
            levels, receivedMw, reception.cheapestToLower(levels, receivedMw, site -> true), -1);
      }
      // Fixing all known violations at once avoids certifying after every single step.
      for (FieldAtLevels.Excess excess :
          violationFinder.inspect(fractions(levels, reception.maxLevel))) {
        lowerAt(excess.best().point(), reception, bench, levels, receivedMw);
      }
    }
  }

  /** False if the point was within the limit already. */
  private static boolean lowerAt(
      Point point, ReceivedPower reception, Bench bench, int[] levels, double[] receivedMw) {
    boolean lowered = false;
    while (bench.emr(Levels.of(fractions(levels, reception.maxLevel)), point)
        > bench.limit().allowedEmr()) {
      // Lower the strongest charger there: a distant one would lose many levels for little effect.
      int strongest =
          IntStream.range(0, levels.length)
              .filter(site -> levels[site] > 0)
              .boxed()
              .max(Comparator.comparingDouble(site -> bench.chargers().get(site).powerMw(point)))
              .orElseThrow();
      reception.step(levels, receivedMw, strongest, -1);
      lowered = true;
    }
    return lowered;
  }
}
