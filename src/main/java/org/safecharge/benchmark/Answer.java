package org.safecharge.benchmark;

import java.util.List;

/**
 * What a solver said, and how long it took.
 *
 * @param objective our objective, or the peer's bound
 */
record Answer(double seconds, double objective, boolean safe) {
  private static final double LEAST_SHARE = 0.999;

  boolean isCorrectAgainst(Answer peer) {
    return safe && objective >= LEAST_SHARE * peer.objective;
  }

  Answer withSeconds(double otherSeconds) {
    return new Answer(otherSeconds, objective, safe);
  }

  /** The median time with the worst of the answers, so that no wrong one goes unseen. */
  static Answer summary(List<Answer> answers) {
    double[] seconds = answers.stream().mapToDouble(Answer::seconds).sorted().toArray();
    return new Answer(
        (seconds[(seconds.length - 1) / 2] + seconds[seconds.length / 2]) / 2,
        answers.stream().mapToDouble(Answer::objective).min().orElseThrow(),
        answers.stream().allMatch(Answer::safe));
  }
}
