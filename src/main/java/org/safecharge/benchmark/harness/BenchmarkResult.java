package org.safecharge.benchmark.harness;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One line of the benchmark's table.
 *
 * @param work what was measured
 * @param unit of both {@code measured} and {@code peer}
 * @param peer the same figure for whatever the target compares with, from the same run
 * @param target in words; empty for a figure that only informs
 * @param note the ratio, the reason for a skip, or whatever else a reader needs; may be empty
 */
public record BenchmarkResult(
    String work,
    @Nullable Double measured,
    @Nullable Double peer,
    String unit,
    String target,
    Outcome outcome,
    String note) {

  public enum Outcome {
    MET,
    MISSED,
    SKIPPED,
    /** There is no target. */
    MEASURED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static BenchmarkResult of(String work, double measured, String unit) {
    return new BenchmarkResult(work, measured, null, unit, "", Outcome.MEASURED, "");
  }

  public static BenchmarkResult skipped(String work, String target, String reason) {
    return new BenchmarkResult(work, null, null, "", target, Outcome.SKIPPED, reason);
  }

  public static BenchmarkResult failed(String work, String reason) {
    return new BenchmarkResult(work, null, null, "", "", Outcome.MISSED, reason);
  }

  public BenchmarkResult withPeer(double peerFigure) {
    return new BenchmarkResult(work, measured, peerFigure, unit, target, outcome, note);
  }

  public BenchmarkResult withTarget(String newTarget, boolean met) {
    return new BenchmarkResult(
        work, measured, peer, unit, newTarget, met ? Outcome.MET : Outcome.MISSED, note);
  }

  public BenchmarkResult withNote(String newNote) {
    return new BenchmarkResult(work, measured, peer, unit, target, outcome, newNote);
  }
}
