package org.safecharge.operator;

import org.safecharge.model.Censoring;

/** What the operator says to a {@link Prompt}. */
public sealed interface Answer {
  /** It is done as asked. */
  record Done() implements Answer {}

  /** A typed reading, in µW/cm². */
  record Value(double emr, Censoring censoring) implements Answer {}

  /** It cannot be done. A skipped sweep point is a hole in the sweep. */
  record Skip() implements Answer {}

  /** Measure the previous point again. */
  record Redo() implements Answer {}
}
