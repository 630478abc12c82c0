package org.safecharge.journal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Reading;
import org.safecharge.model.Verdict;

/**
 * The record of one data folder. Safe to use from any thread.
 *
 * <p>Whatever is committed survives the death of the process. A power cut leaves the file sound and
 * keeps everything up to the last start or change of status of a run; later commits may be lost,
 * newest first.
 */
public final class Journal implements AutoCloseable {
  private static final int PROBE_BYTES = 64 << 10;
  private static final Duration MAX_STALL = Duration.ofSeconds(3);

  private final Path file;
  private final Connection reader;
  private final SampleQueue queue;
  private final @Nullable JournalWriter writer;
  private final long storedEarlier;

  private Journal(Path dataDir, SampleQueue queue, @Nullable JournalWriter writer) {
    this.file = JournalFile.in(dataDir);
    this.reader = JournalFile.openForReading(dataDir);
    this.queue = queue;
    this.writer = writer;
    // Pruning keeps the newest sample, so the last id counts all that were ever stored.
    this.storedEarlier = read(SampleTable::lastId);
  }

  /**
   * Creates the folder and the journal if they are missing.
   *
   * @param onWriteFailure called on the thread whose write failed, with no journal lock held, and
   *     not again until a write has succeeded
   */
  public static Journal open(Path dataDir, Consumer<JournalException> onWriteFailure) {
    SampleQueue queue = new SampleQueue();
    JournalWriter writer = new JournalWriter(dataDir, queue, onWriteFailure);
    try {
      writer.start();
      return new Journal(dataDir, queue, writer);
    } catch (RuntimeException e) {
      writer.close();
      throw e;
    }
  }

  /** Works beside a running daemon. A missing journal is bad input. */
  public static Journal openReadOnly(Path dataDir) {
    SampleQueue takesNothing = new SampleQueue();
    takesNothing.close();
    return new Journal(dataDir, takesNothing, null);
  }

  public static boolean existsIn(Path dataDir) {
    return Files.isRegularFile(JournalFile.in(dataDir));
  }

  public long startRun(RunHeader header) {
    return writer().commitAndSync(db -> RunTables.start(db, header));
  }

  public void updateRun(
      long id, RunStatus status, @Nullable String reason, @Nullable Verdict verdict) {
    if (writer().commitAndSync(db -> RunTables.update(db, id, status, reason, verdict)) == 0) {
      throw new IllegalArgumentException(file + " has no run " + id);
    }
  }

  /**
   * Ends the runs that a dead daemon left running or paused. Only the bench's owner may call it.
   */
  public void markInterrupted() {
    writer().commitAndSync(RunTables::markInterrupted);
  }

  /** Commits the event, after every sample added before it, or throws. */
  public void append(@Nullable Long runId, String kind, String json) {
    writer().commit(db -> RunTables.append(db, runId, kind, json));
  }

  /**
   * Waits while the queue is full, unless the disk is failing: then the sample counts as dropped.
   */
  public void addSample(@Nullable Long runId, Reading reading, boolean simulated) {
    if (!queue.awaitRoom(MAX_STALL.toNanos())) {
      // A disk that hangs fails no write, while readings pile up unheard behind this one.
      writer()
          .report(
              new JournalException(
                  file + " has taken no samples for " + MAX_STALL.toSeconds() + " s"));
    }
    queue.add(new SampleTable.Sample(runId, reading, simulated));
  }

  /** Committed, by this process or an earlier one. */
  public long storedSamples() {
    return storedEarlier + queue.stored();
  }

  public long droppedSamples() {
    return queue.dropped();
  }

  /** Commits every sample added so far, or throws. */
  public void flush() {
    writer().flush();
  }

  /** Finds out by committing the queued samples and a block that needs fresh pages. */
  public boolean isWritable() {
    if (queue.isClosed()) {
      return false;
    }
    try {
      writer()
          .commit(
              db -> change(db, "INSERT INTO write_probe VALUES (zeroblob(" + PROBE_BYTES + "))"));
      return writer().commit(db -> change(db, "DELETE FROM write_probe"));
    } catch (JournalException e) {
      return false;
    }
  }

  /** Oldest first. */
  public List<RunSummary> runs() {
    return read(RunTables::all);
  }

  public Optional<RunSummary> run(long id) {
    return read(db -> RunTables.find(db, id));
  }

  /** All but the run's intervals, of which there may be too many to hold. */
  public List<Event> events(long runId) {
    return read(db -> RunTables.events(db, runId));
  }

  /** The latest event of a kind among the runs on this run's bench, real or virtual as it is. */
  public Optional<Event> lastOnBenchOf(long runId, String kind) {
    return read(db -> RunTables.lastOnBenchOf(db, runId, kind));
  }

  /** Commits one interval of a hold, or throws. */
  public void appendInterval(long runId, String json) {
    append(runId, RunTables.INTERVAL_KIND, json);
  }

  /**
   * Visits, in order and a page at a time, a run's intervals that follow the event {@code afterId}.
   */
  public void forEachInterval(long runId, long afterId, Consumer<Event> consumer) {
    List<Event> page = intervalsAfter(runId, afterId);
    while (!page.isEmpty()) {
      page.forEach(consumer);
      page = intervalsAfter(runId, page.get(page.size() - 1).id());
    }
  }

  /** The bytes that hold records, and those that pruning has left free for new ones. */
  public JournalSize size() {
    return read(JournalSize::of);
  }

  /**
   * Visits, in order, the samples committed before the call. They are read a page at a time, since
   * a transaction held open by a slow consumer would make the write-ahead log grow.
   */
  public void forEachSample(long runId, Consumer<Reading> consumer) {
    long upToId = read(SampleTable::lastId);
    SampleTable.Page page = samplesAfter(runId, 0, upToId);
    while (!page.readings().isEmpty()) {
      page.readings().forEach(consumer);
      page = samplesAfter(runId, page.lastId(), upToId);
    }
  }

  /** Flushes first. Samples that a failing disk will not take are logged and counted as dropped. */
  @Override
  public void close() {
    // The writer goes last, because only it can fold the write-ahead log into the file.
    try (writer) {
      synchronized (reader) {
        reader.close();
      }
    } catch (SQLException e) {
      throw new JournalException("cannot close " + file + ": " + e.getMessage(), e);
    }
  }

  JournalWriter writer() {
    if (writer == null) {
      throw new JournalException(file + " is open for reading only");
    }
    return writer;
  }

  private List<Event> intervalsAfter(long runId, long afterId) {
    return read(db -> RunTables.intervals(db, runId, afterId));
  }

  private SampleTable.Page samplesAfter(long runId, long afterId, long upToId) {
    return read(db -> SampleTable.page(db, runId, afterId, upToId));
  }

  private static boolean change(Connection db, String sql) throws SQLException {
    JournalFile.execute(db, sql);
    return true;
  }

  private <T> T read(SqlWork<T> work) {
    synchronized (reader) {
      try {
        return work.on(reader);
      } catch (SQLException e) {
        throw new JournalException("cannot read " + file + ": " + e.getMessage(), e);
      }
    }
  }
}
