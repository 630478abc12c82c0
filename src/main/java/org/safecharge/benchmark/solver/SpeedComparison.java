package org.safecharge.benchmark.solver;

import java.util.Locale;
import org.safecharge.benchmark.harness.BenchmarkResult;

/** Our answer to a problem beside the peer's. Speed counts only if the answer is right. */
record SpeedComparison(SolverResult ours, SolverResult peer) {
  double speedUp() {
    return peer.seconds() / ours.seconds();
  }

  boolean isCorrect() {
    return ours.isCorrectAgainst(peer);
  }

  BenchmarkResult figure(String work, String target, double minSpeedUp) {
    String note =
        String.format(
            Locale.ROOT,
            "%.1f× as fast; %s; %.3f%% of the bound",
            speedUp(),
            ours.safe() ? "safe" : "NOT SAFE",
            peer.objective() > 0 ? 100 * ours.objective() / peer.objective() : 100);
    return BenchmarkResult.of(work, 1000 * ours.seconds(), "ms")
        .withPeer(1000 * peer.seconds())
        .withTarget(target, isCorrect() && speedUp() >= minSpeedUp)
        .withNote(note);
  }
}
