package org.safecharge.daemon.status;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.journal.Journal;
import org.safecharge.journal.JournalException;
import org.safecharge.journal.JournalSize;
import org.safecharge.model.internal.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the journal's growth and the free space, on a thread of its own since a disk may hang.
 */
public final class DiskWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DiskWatch.class);
  private static final Duration POLL_INTERVAL = Duration.ofMinutes(1);
  private static final Duration DAY = Duration.ofDays(1);

  /** Over a shorter time, one busy run would pass for the usual rate. */
  private static final Duration MIN_OBSERVED = Duration.ofHours(1);

  private record Growth(long nanos, long totalBytes) {}

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("disk-watch"));
  private final Consumer<String> log;
  private final Deque<Growth> lastDay = new ArrayDeque<>();
  private @Nullable Long warnedNanos;
  private volatile @Nullable DiskSpace latest;

  DiskWatch(Consumer<String> log) {
    this.log = log;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The poll catches its own failures.
  public static DiskWatch start(Path dataFolder, Journal journal) {
    DiskWatch watch = new DiskWatch(LOG::warn);
    watch.thread.scheduleWithFixedDelay(
        () -> watch.poll(dataFolder, journal), 0, POLL_INTERVAL.toSeconds(), TimeUnit.SECONDS);
    return watch;
  }

  /** Empty until the disk has answered. */
  public Optional<DiskSpace> latest() {
    return Optional.ofNullable(latest);
  }

  private void poll(Path dataFolder, Journal journal) {
    try {
      note(System.nanoTime(), Files.getFileStore(dataFolder).getUsableSpace(), journal.size());
    } catch (IOException | JournalException e) {
      if (!thread.isShutdown()) {
        LOG.warn("The free space of {} cannot be read: {}", dataFolder, e.getMessage());
      }
    }
  }

  /** A warning goes to the log at once, and again each day that it still holds. */
  void note(long nanos, long usableBytes, JournalSize size) {
    DiskSpace now =
        new DiskSpace(
            usableBytes + size.reusableBytes(), size.usedBytes(), growthPerDay(nanos, size));
    latest = now;
    Optional<String> warning = now.warning();
    if (warning.isPresent() && (warnedNanos == null || nanos - warnedNanos >= DAY.toNanos())) {
      warnedNanos = nanos;
      log.accept(warning.get());
    }
  }

  private @Nullable Long growthPerDay(long nanos, JournalSize size) {
    DiskSpace before = latest;
    // Pruning shrinks the journal, but does not slow its growth.
    long totalBytes =
        before == null
            ? 0
            : lastDay.getLast().totalBytes()
                + Math.max(0, size.usedBytes() - before.journalBytes());
    lastDay.add(new Growth(nanos, totalBytes));
    while (nanos - lastDay.getFirst().nanos() > DAY.toNanos()) {
      lastDay.removeFirst();
    }
    Growth first = lastDay.getFirst();
    long spanNanos = nanos - first.nanos();
    return spanNanos < MIN_OBSERVED.toNanos()
        ? null
        : Math.round((totalBytes - first.totalBytes()) * (double) DAY.toNanos() / spanNanos);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
