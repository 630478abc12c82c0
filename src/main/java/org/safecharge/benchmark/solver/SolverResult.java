package org.safecharge.benchmark.solver;

import java.util.List;

/**
 * What a solver said, and how long it took.
 *
 * @param objective our objective, or the peer's bound
 */
record SolverResult(double seconds, double objective, boolean safe) {
  private static final double MIN_SHARE = 0.999;

  boolean isCorrectAgainst(SolverResult peer) {
    return safe && objective >= MIN_SHARE * peer.objective;
  }

  SolverResult withSeconds(double otherSeconds) {
    return new SolverResult(otherSeconds, objective, safe);
  }

  /** The median time with the worst of the answers, so that no wrong one goes unseen. */
  static SolverResult summary(List<SolverResult> answers) {
    double[] seconds = answers.stream().mapToDouble(SolverResult::seconds).sorted().toArray();
    return new SolverResult(
        (seconds[(seconds.length - 1) / 2] + seconds[seconds.length / 2]) / 2,
        answers.stream().mapToDouble(SolverResult::objective).min().orElseThrow(),
        answers.stream().allMatch(SolverResult::safe));
  }
}
