package org.safecharge.simulation;

import java.net.PasswordAuthentication;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.PendingSamples;
import org.safecharge.model.Reading;
import org.safecharge.simulation.field.RandomStreams;

/**
 * Virtual time, which moves only when an experiment waits. In the pauses a second set of
 * instruments reports in real time, so that guard meters stay alive while the seeded ones rest.
 */
final class Lockstep implements Pace, AutoCloseable {
  private static final Duration IDLE_AFTER = Duration.ofMillis(500);
  private static final Duration IDLE_TICK = Duration.ofMillis(100);

  /** The most virtual time for which reports are held back from the interlock. */
  private static final Duration MAX_BATCH_SPAN = Duration.ofSeconds(3);

  private final VirtualRoom room;
  private final SplittableRandom idleRandom;
  private final Thread idleThread = new Thread(this::reportWhileIdle, "virtual-bench-idle");

  /** Guards the fields below, and keeps idle reports and waits from overlapping. */
  private final ReentrantLock turn = new ReentrantLock(true);

  private @Nullable ReportPublisher publisher;
  private @Nullable VirtualInstruments idleInstruments;
  private long lastWaitNanos = System.nanoTime();

  Lockstep(VirtualRoom room, long seed) {
    this.room = room;
    this.idleRandom = RandomStreams.IDLE_INSTRUMENTS.seeded(seed);
    idleThread.setDaemon(true);
  }

  void connect(String brokerUrl, @Nullable PasswordAuthentication login, LongSupplier received) {
    turn.lock();
    try {
      if (idleThread.getState() != Thread.State.NEW) {
        throw new IllegalStateException("a virtual bench connects only once");
      }
      publisher = new ReportPublisher(room.bench().name(), brokerUrl, login, received);
      idleThread.start();
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void waitFor(Duration benchTime) throws InterruptedException {
    turn.lockInterruptibly();
    try {
      deliver(room.advance(benchTime));
    } finally {
      endWait();
    }
  }

  @Override
  public void waitForSamples(PendingSamples samples, Duration settled, Duration timeout)
      throws InterruptedException {
    turn.lockInterruptibly();
    try {
      Batch batch = new Batch(samples);
      batch.waitForSamples(samples, settled, timeout);
      batch.flush();
    } finally {
      endWait();
    }
  }

  @Override
  public long nanoTime() {
    return room.elapsed().toNanos();
  }

  private void endWait() {
    idleInstruments = null;
    lastWaitNanos = System.nanoTime();
    turn.unlock();
  }

  /**
   * Holds reports back until they could complete a measurement, because a step of virtual time is
   * cheap and a round trip through the broker is not.
   */
  private final class Batch implements Pace {
    private final PendingSamples samples;
    private final List<InstrumentReport> reports = new ArrayList<>();
    private final Map<String, Integer> wantedBySource = new HashMap<>();
    private Duration span = Duration.ZERO;

    Batch(PendingSamples samples) {
      this.samples = samples;
    }

    @Override
    public void waitFor(Duration step) throws InterruptedException {
      span = span.plus(step);
      for (InstrumentReport report : room.advance(step)) {
        reports.add(report);
        Reading.Kind kind =
            report.source() == InstrumentReport.Source.METER
                ? Reading.Kind.METER_EMR
                : Reading.Kind.NODE_POWER;
        if (wantedBySource.getOrDefault(report.id(), 0) < samples.missing(kind, report.id())) {
          wantedBySource.merge(report.id(), 1, Integer::sum);
        }
      }
      int wanted = wantedBySource.values().stream().mapToInt(Integer::intValue).sum();
      if (wanted >= samples.missing() || span.compareTo(MAX_BATCH_SPAN) >= 0) {
        flush();
      }
    }

    void flush() throws InterruptedException {
      deliver(reports);
      reports.clear();
      wantedBySource.clear();
      span = Duration.ZERO;
    }
  }

  private void reportWhileIdle() {
    try {
      long tickNanos = System.nanoTime();
      while (true) {
        Thread.sleep(IDLE_TICK.toMillis());
        long now = System.nanoTime();
        // Capped, so that a suspended machine does not wake to a flood.
        reportIfIdle(Duration.ofNanos(Math.min(now - tickNanos, IDLE_AFTER.toNanos())));
        tickNanos = now;
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void reportIfIdle(Duration span) throws InterruptedException {
    turn.lockInterruptibly();
    try {
      if (System.nanoTime() - lastWaitNanos >= IDLE_AFTER.toNanos()) {
        if (idleInstruments == null) {
          idleInstruments = room.settledInstruments(idleRandom.split());
        }
        deliver(idleInstruments.run(room.scene(), span));
      }
    } finally {
      turn.unlock();
    }
  }

  private void deliver(List<InstrumentReport> reports) throws InterruptedException {
    if (publisher != null) {
      publisher.deliver(reports);
    }
  }

  @Override
  public void close() {
    idleThread.interrupt();
    turn.lock();
    try {
      if (publisher != null) {
        publisher.close();
        publisher = null;
      }
    } finally {
      turn.unlock();
    }
  }
}
