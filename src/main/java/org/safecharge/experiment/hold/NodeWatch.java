package org.safecharge.experiment.hold;

import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.Observation;
import org.safecharge.model.Censoring;

/** Tells a node that was moved or blocked from one that someone only walked past. */
final class NodeWatch {
  private static final int INTERVALS_IN_A_ROW = 3;

  /** A node that reports less often than this in an interval is often silent for a whole one. */
  private static final int REGULAR_READINGS = 3;

  private static final int COOLDOWN_INTERVALS = 5;
  private static final int BACKOFF_WINDOW_INTERVALS = 360;

  private final double[] expectedMw;
  private final double tolerance;
  private final double[] latestMw;
  private final boolean[] regular;

  /** For how many intervals each node has been too high, or if negative, too low. */
  private final int[] streaks;

  NodeWatch(double[] expectedMw, double tolerance) {
    this.expectedMw = expectedMw.clone();
    this.tolerance = tolerance;
    latestMw = new double[expectedMw.length];
    regular = new boolean[expectedMw.length];
    streaks = new int[expectedMw.length];
  }

  void note(HoldInterval interval) {
    for (int n = 0; n < streaks.length; n++) {
      Observation powerMw = interval.nodes().get(n).powerMw();
      if (powerMw != null) {
        regular[n] = powerMw.readings() >= REGULAR_READINGS;
        latestMw[n] = powerMw.value();
        extend(n, side(powerMw, expectedMw[n]));
      } else if (regular[n]) {
        // A harvesting node that is blocked falls silent.
        latestMw[n] = 0;
        extend(n, expectedMw[n] > 0 ? -1 : 0);
      }
    }
  }

  /** The indexes of the nodes that have stayed on one side of what was expected. */
  List<Integer> departed() {
    return IntStream.range(0, streaks.length)
        .filter(n -> Math.abs(streaks[n]) >= INTERVALS_IN_A_ROW)
        .boxed()
        .toList();
  }

  /**
   * What to add to a node's predicted power from now on. Where its gains are as they were, it has
   * not moved: its power is just not the sum of them, and must not set off one re-plan after
   * another.
   *
   * @param beforeMw predicted for the levels in force from the old gains, and {@code afterMw} from
   *     the new
   */
  double offsetMw(int node, double beforeMw, double afterMw) {
    if (Math.abs(afterMw - beforeMw) > tolerance / 2 * beforeMw) {
      return 0;
    }
    return departed().contains(node) ? latestMw[node] - afterMw : expectedMw[node] - beforeMw;
  }

  /** The wait after a re-plan doubles with each other one shortly before it. */
  static double earliestReplanSeconds(List<Double> replanSeconds, double intervalSeconds) {
    if (replanSeconds.isEmpty()) {
      return 0;
    }
    double last = replanSeconds.get(replanSeconds.size() - 1);
    long recent =
        replanSeconds.stream()
            .filter(at -> last - at < BACKOFF_WINDOW_INTERVALS * intervalSeconds)
            .count();
    return last + COOLDOWN_INTERVALS * intervalSeconds * Math.pow(2, recent - 1.0);
  }

  private void extend(int node, int side) {
    streaks[node] = Integer.signum(streaks[node]) == side ? streaks[node] + side : side;
  }

  /** A reading at the end of the node's range can show only one of the two. */
  private int side(Observation powerMw, double expected) {
    if (powerMw.value() > (1 + tolerance) * expected && powerMw.censoring() != Censoring.AT_MOST) {
      return 1;
    }
    return powerMw.value() < (1 - tolerance) * expected && powerMw.boundedAbove() ? -1 : 0;
  }
}
