package org.safecharge.simulation;

import java.util.SplittableRandom;

/** The independent random streams of one seed, so that drawing from one never shifts another. */
enum Dice {
  TRUTH,
  INSTRUMENTS,
  IDLE_INSTRUMENTS,
  OPERATOR,
  HANDHELD,
  HAND,
  ADDED_SCATTERERS;

  SplittableRandom seeded(long seed) {
    SplittableRandom root = new SplittableRandom(seed);
    SplittableRandom stream = root.split();
    for (Dice dice : values()) {
      if (dice == this) {
        break;
      }
      stream = root.split();
    }
    return stream;
  }
}
