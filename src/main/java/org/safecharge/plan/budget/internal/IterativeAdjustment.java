package org.safecharge.plan.budget.internal;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.safecharge.plan.Progress;

/**
 * IAA (the P³ paper's Algorithm 5): TCA's new levels, walked back until the change is affordable.
 */
public final class IterativeAdjustment {
  private IterativeAdjustment() {}

  public static int[] adjust(
      ReceivedPower reception, int[] before, int maxSteps, long seed, Progress progress) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] levels = new GreedyAllocators(reception, progress).twoChoice();
    double[] receivedMw = reception.receivedMw(levels);
    while (steps(before, levels) > maxSteps) {
      int raised =
          reception.cheapestToLower(levels, receivedMw, site -> levels[site] > before[site]);
      if (raised >= 0) {
        reception.step(levels, receivedMw, raised, -1);
      }
      int[] lowered =
          IntStream.range(0, levels.length).filter(site -> levels[site] < before[site]).toArray();
      if (lowered.length > 0) {
        reception.step(levels, receivedMw, lowered[random.nextInt(lowered.length)], 1);
      }
    }
    return levels;
  }

  /** Eq. 14. */
  private static int steps(int[] before, int[] after) {
    return IntStream.range(0, before.length)
        .map(site -> Math.abs(before[site] - after[site]))
        .sum();
  }
}
