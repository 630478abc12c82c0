package org.safecharge.plan.placement;

import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Progress;

/**
 * Settings of a placement search. The same options give the same answer, unless {@code progress}
 * stops the work.
 *
 * @param epsilon PESA's error; without one it is 0.8, and a grid too fine to search is widened
 *     where it would otherwise be refused
 * @param effort scales the number of search steps
 */
public record PlacementOptions(
    @Nullable Double epsilon, long seed, double effort, Progress progress) {
  public static final PlacementOptions DEFAULTS = new PlacementOptions(null, 1, 1, Progress.NONE);
  private static final int MAX_EFFORT = 1000;

  public PlacementOptions {
    if (epsilon != null && !(epsilon > 0 && epsilon < 1)) {
      throw new BadInputException(
          "epsilon must be over 0 and under 1, but is " + Numbers.brief(epsilon));
    }
    if (!(effort > 0 && effort <= MAX_EFFORT)) {
      throw new BadInputException(
          "effort must be over 0 and at most " + MAX_EFFORT + ", but is " + Numbers.brief(effort));
    }
  }

  public PlacementOptions withEpsilon(double newEpsilon) {
    return new PlacementOptions(newEpsilon, seed, effort, progress);
  }

  public PlacementOptions withSeed(long newSeed) {
    return new PlacementOptions(epsilon, newSeed, effort, progress);
  }

  public PlacementOptions withEffort(double newEffort) {
    return new PlacementOptions(epsilon, seed, newEffort, progress);
  }

  public PlacementOptions withProgress(Progress newProgress) {
    return new PlacementOptions(epsilon, seed, effort, newProgress);
  }
}
