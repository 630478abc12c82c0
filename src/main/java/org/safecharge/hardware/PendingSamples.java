package org.safecharge.hardware;

import java.time.Duration;
import org.safecharge.model.Reading;

/** The readings that a measurement is waiting for. */
public interface PendingSamples {
  boolean isFull();

  /** How many more readings it wants in all. */
  int missing();

  /** How many more it wants from one source; 0 for a source that it does not read. */
  int missing(Reading.Kind kind, String sourceId);

  /** Blocks until the last reading arrives, or for the timeout in real time. */
  void awaitFull(Duration timeout) throws InterruptedException;
}
