package org.safecharge.plan.internal.scp;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.ViolationFinder;

/** The paper's baseline: switch on the most useful charger that keeps the limit, and repeat. */
public final class Greedy {
  private Greedy() {}

  /** Utilities add and EMR only rises, so one pass in order of utility makes the same choices. */
  public static Proposal propose(PlanRequest request) {
    Bench bench = request.bench();
    double[] utilities = request.gains().totalsByCharger(bench);
    List<Integer> bestFirst =
        IntStream.range(0, utilities.length)
            .filter(charger -> utilities[charger] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(charger -> -utilities[charger]))
            .toList();
    ViolationFinder violationFinder =
        new ViolationFinder(EmrField.of(bench), bench.limit().allowedEmr());
    double[] levels = new double[utilities.length];
    int on = 0;
    for (int charger : bestFirst) {
      if (request.progress().shouldStop()) {
        return Proposal.of(Levels.of(levels)).endedEarlyIf(true);
      }
      request.progress().report(on + " chargers on");
      levels[charger] = 1;
      if (violationFinder.inspect(levels).isEmpty()) {
        on++;
      } else {
        levels[charger] = 0;
      }
    }
    return Proposal.of(Levels.of(levels));
  }
}
