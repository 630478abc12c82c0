package org.safecharge.benchmark;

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
public record Figure(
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

  static Figure of(String work, double measured, String unit) {
    return new Figure(work, measured, null, unit, "", Outcome.MEASURED, "");
  }

  static Figure skipped(String work, String target, String reason) {
    return new Figure(work, null, null, "", target, Outcome.SKIPPED, reason);
  }

  static Figure failed(String work, String reason) {
    return new Figure(work, null, null, "", "", Outcome.MISSED, reason);
  }

  Figure withPeer(double peerFigure) {
    return new Figure(work, measured, peerFigure, unit, target, outcome, note);
  }

  Figure withTarget(String newTarget, boolean met) {
    return new Figure(
        work, measured, peer, unit, newTarget, met ? Outcome.MET : Outcome.MISSED, note);
  }

  Figure withNote(String newNote) {
    return new Figure(work, measured, peer, unit, target, outcome, newNote);
  }
}
