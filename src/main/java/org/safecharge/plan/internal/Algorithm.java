package org.safecharge.plan.internal;

import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;

/** A way to set levels. It need not certify them: the registry does that for every algorithm. */
@FunctionalInterface
public interface Algorithm {
  /** The published methods compare every pair of chargers. */
  int MAX_CHARGERS = 20_000;

  Proposal propose(PlanRequest request);

  /**
   * A published algorithm, with every charger off where it has no answer: when the limit leaves no
   * room, or when it was {@link StoppedException}.
   */
  static Algorithm guarded(Algorithm algorithm) {
    return request -> {
      Bench bench = request.bench();
      if (bench.chargers().size() > MAX_CHARGERS) {
        throw new BadInputException(
            "the published algorithms take at most "
                + MAX_CHARGERS
                + " chargers; use the algorithm 'default'");
      }
      Proposal off = Proposal.of(Levels.off(bench.chargers().size()));
      if (bench.chargers().isEmpty() || bench.limit().allowedEmr() == 0) {
        return off;
      }
      try {
        return algorithm.propose(request);
      } catch (StoppedException e) {
        return off.withNote(
            "The algorithm was stopped before it had an answer, so every charger is off.");
      }
    };
  }
}
