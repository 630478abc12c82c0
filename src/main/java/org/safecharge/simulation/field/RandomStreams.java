package org.safecharge.simulation.field;

import java.util.SplittableRandom;

/** The independent random streams of one seed, so that drawing from one never shifts another. */
public enum RandomStreams {
  TRUTH,
  INSTRUMENTS,
  IDLE_INSTRUMENTS,
  OPERATOR,
  HANDHELD,
  HAND,
  ADDED_SCATTERERS;

  public SplittableRandom seeded(long seed) {
    SplittableRandom root = new SplittableRandom(seed);
    SplittableRandom stream = root.split();
    for (RandomStreams dice : values()) {
      if (dice == this) {
        break;
      }
      stream = root.split();
    }
    return stream;
  }
}
