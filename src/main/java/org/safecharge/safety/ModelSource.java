package org.safecharge.safety;

import java.util.Locale;

/**
 * Where the model in force came from.
 *
 * @param description completes the sentence "The model in force is ..."
 */
public record ModelSource(Kind kind, String description) {
  static final ModelSource BENCH_FILE = new ModelSource(Kind.BENCH_FILE, "the bench file's");

  /** What last changed the model. */
  public enum Kind {
    BENCH_FILE,
    /** A run's refit or survey, which may be lower than the model before it. */
    RUN,
    /** A measurement that the model before it did not cover. */
    RAISED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
