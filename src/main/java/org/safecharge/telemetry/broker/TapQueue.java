package org.safecharge.telemetry.broker;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One client's meter messages that the tap has yet to see. Parsing a burst of them takes far longer
 * than reading it, so they are taken from both ends in turn: the oldest has waited longest, and the
 * newest shows the present field.
 */
final class TapQueue {
  private static final int BATCH_SIZE = 64;

  private final Supplier<Optional<MeterTap>> tap;
  private final Deque<Runnable> pending = new ArrayDeque<>();

  TapQueue(Supplier<Optional<MeterTap>> tap) {
    this.tap = tap;
  }

  void offer(String topic, ByteBuffer payload) {
    tap.get()
        .filter(meters -> meters.wants(topic))
        .ifPresent(meters -> pending.add(() -> meters.accept(topic, payload)));
  }

  /** Shows the tap a few messages. True once it has seen them all. */
  boolean drainBatch() {
    for (int i = 0; i < BATCH_SIZE && !pending.isEmpty(); i++) {
      (i % 2 == 0 ? pending.removeFirst() : pending.removeLast()).run();
    }
    return pending.isEmpty();
  }
}
