package org.safecharge.experiment.measure;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.PendingSamples;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;

/** Where readings wait for the measurement that asked for them. Others pass by unkept. */
public final class ReadingInbox {
  /** A meter that says it is farther than this from the point has not got there yet. */
  private static final double POSITION_TOLERANCE_M = 0.05;

  private final LongSupplier nanoClock;
  private volatile @Nullable Window open;
  private volatile @Nullable Consumer<Reading> follower;

  /**
   * @param nanoClock the monotonic clock that readings are stamped with
   */
  public ReadingInbox(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /**
   * What a measurement still lacks.
   *
   * @param heardAny whether any of these sources has sent a usable reading yet
   */
  public record Awaited(
      Reading.Kind kind, List<String> sourceIds, boolean heardAny, Duration waited) {}

  /** Empty unless a measurement is waiting for readings now. */
  public Optional<Awaited> awaited() {
    return Optional.ofNullable(open)
        .map(Window::awaited)
        .filter(awaited -> !awaited.sourceIds().isEmpty());
  }

  public void accept(Reading reading) {
    Window window = open;
    if (window != null) {
      window.offer(reading);
    }
    Consumer<Reading> following = follower;
    if (following != null) {
      following.accept(reading);
    }
  }

  /**
   * Hands every reading from now on to this consumer, on the thread that delivers it; null for
   * none.
   */
  void follow(@Nullable Consumer<Reading> consumer) {
    follower = consumer;
  }

  /**
   * Starts to keep the first {@code wanted} fresh readings of each source that arrive from now.
   *
   * @param usable a reading that fails this is not kept, and does not count
   */
  Window open(
      Reading.Kind kind,
      Collection<String> sourceIds,
      int wanted,
      @Nullable Point at,
      Predicate<Reading> usable) {
    Window window = new Window(kind, sourceIds, wanted, at, usable);
    open = window;
    return window;
  }

  final class Window implements PendingSamples, AutoCloseable {
    private final long openedNanos = nanoClock.getAsLong();
    private final Reading.Kind kind;
    private final Map<String, List<Reading>> kept = new HashMap<>();
    private final int wanted;
    private final @Nullable Point at;
    private final Predicate<Reading> usable;
    private final CountDownLatch missing;

    private Window(
        Reading.Kind kind,
        Collection<String> sourceIds,
        int wanted,
        @Nullable Point at,
        Predicate<Reading> usable) {
      this.kind = kind;
      this.wanted = wanted;
      this.at = at;
      this.usable = usable;
      sourceIds.forEach(id -> kept.put(id, new ArrayList<>()));
      missing = new CountDownLatch(Math.multiplyExact(wanted, kept.size()));
    }

    private synchronized void offer(Reading reading) {
      List<Reading> readings = kept.get(reading.sourceId());
      if (readings != null
          && readings.size() < wanted
          && reading.kind() == kind
          && isFresh(reading)
          && isInPlace(reading)
          && usable.test(reading)) {
        readings.add(reading);
        missing.countDown();
      }
    }

    private synchronized Awaited awaited() {
      List<String> lacking =
          kept.keySet().stream().filter(id -> missing(kind, id) > 0).sorted().toList();
      return new Awaited(
          kind,
          lacking,
          lacking.stream().anyMatch(id -> missing(kind, id) < wanted),
          Duration.ofNanos(nanoClock.getAsLong() - openedNanos));
    }

    private boolean isFresh(Reading reading) {
      return reading.freshness() == Reading.Freshness.FRESH
          && reading.receivedNanos() - openedNanos >= 0;
    }

    private boolean isInPlace(Reading reading) {
      Point position = reading.position();
      return at == null || position == null || position.distanceTo(at) <= POSITION_TOLERANCE_M;
    }

    @Override
    public boolean isFull() {
      return missing() == 0;
    }

    @Override
    public int missing() {
      return (int) missing.getCount();
    }

    @Override
    public synchronized int missing(Reading.Kind sourceKind, String sourceId) {
      List<Reading> readings = kept.get(sourceId);
      return readings == null || sourceKind != kind ? 0 : wanted - readings.size();
    }

    @Override
    public void awaitFull(Duration timeout) throws InterruptedException {
      missing.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** The readings of each source that was heard at all. */
    synchronized Map<String, List<Reading>> readings() {
      Map<String, List<Reading>> heard = new HashMap<>();
      kept.forEach(
          (id, readings) -> {
            if (!readings.isEmpty()) {
              heard.put(id, List.copyOf(readings));
            }
          });
      return heard;
    }

    @Override
    public void close() {
      open = null;
    }
  }
}
