package org.safecharge.journal;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Removes old samples that belong to no run. It works in short transactions, because a daemon that
 * cannot write to its journal for two seconds trips its bench.
 */
public final class Pruner implements AutoCloseable {
  private static final int BATCH_IDS = 10_000;

  /** SQLite has no queue of writers, so a daemon gets its turn only while nobody holds the lock. */
  private static final Duration BATCH_PAUSE = Duration.ofMillis(30);

  private static final String PRUNABLE =
      " FROM samples WHERE id >= ? AND id < ? AND run_id IS NULL AND received_epoch_ns < ?";

  private final Path dataDir;
  private final Connection reader;

  /**
   * The samples that may go.
   *
   * @param endId only samples under this id are meant
   * @param oldest null when there are none, like {@code newest}
   */
  public record Selection(
      Instant before,
      long endId,
      long samples,
      @Nullable Instant oldest,
      @Nullable Instant newest) {}

  /** A missing journal is bad input. */
  public Pruner(Path dataDir) {
    this.dataDir = dataDir;
    this.reader = JournalFile.openForReading(dataDir);
  }

  /** Changes nothing. The newest sample is never selected, or SQLite would use its id again. */
  public Selection select(Instant before) {
    try (PreparedStatement count =
        reader.prepareStatement(
            "SELECT count(*), min(received_epoch_ns), max(received_epoch_ns)" + PRUNABLE)) {
      long endId = SampleTable.lastId(reader);
      long samples = 0;
      LongSummaryStatistics timesNanos = new LongSummaryStatistics();
      for (long id = nextId(0); id < endId; id = nextId(id + BATCH_IDS)) {
        bind(count, id, endId, before);
        try (ResultSet row = count.executeQuery()) {
          if (row.next() && row.getLong(1) > 0) {
            samples += row.getLong(1);
            timesNanos.accept(row.getLong(2));
            timesNanos.accept(row.getLong(3));
          }
        }
      }
      return samples == 0
          ? new Selection(before, endId, 0, null, null)
          : new Selection(
              before,
              endId,
              samples,
              Instant.EPOCH.plusNanos(timesNanos.getMin()),
              Instant.EPOCH.plusNanos(timesNanos.getMax()));
    } catch (SQLException e) {
      throw failure("read", e);
    }
  }

  /** Returns how many went. If it is cut short the journal stays sound, and it can be run again. */
  public long remove(Selection selection) throws InterruptedException {
    try (Connection db = JournalFile.openForWriting(dataDir);
        PreparedStatement delete = db.prepareStatement("DELETE" + PRUNABLE)) {
      long removed = 0;
      for (long id = nextId(0);
          id < selection.endId() && removed < selection.samples();
          id = nextId(id + BATCH_IDS)) {
        long startNanos = System.nanoTime();
        bind(delete, id, selection.endId(), selection.before());
        removed += delete.executeUpdate();
        // A slow disk makes the pause longer too, so the lock is free for most of the time.
        TimeUnit.NANOSECONDS.sleep(BATCH_PAUSE.toNanos() + System.nanoTime() - startNanos);
      }
      return removed;
    } catch (SQLException e) {
      throw failure("prune", e);
    }
  }

  /** Gives the freed space back to the disk. It locks the journal throughout: no daemon may run. */
  public void compact() {
    try (Connection db = JournalFile.openForWriting(dataDir)) {
      JournalFile.execute(db, "VACUUM");
      JournalFile.number(db, "PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (SQLException e) {
      throw failure("compact", e);
    }
  }

  public JournalSize size() {
    try {
      return JournalSize.of(reader);
    } catch (SQLException e) {
      throw failure("read", e);
    }
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (SQLException e) {
      throw failure("close", e);
    }
  }

  /** Skips the gaps that earlier pruning left. */
  private long nextId(long fromId) throws SQLException {
    long id = JournalFile.number(reader, "SELECT min(id) FROM samples WHERE id >= " + fromId);
    return id == 0 ? Long.MAX_VALUE : id;
  }

  private static void bind(PreparedStatement statement, long fromId, long endId, Instant before)
      throws SQLException {
    statement.setLong(1, fromId);
    statement.setLong(2, Math.min(endId, fromId + BATCH_IDS));
    statement.setLong(3, SampleTable.epochNanos(before));
  }

  private JournalException failure(String verb, SQLException cause) {
    return new JournalException(
        "cannot " + verb + " " + JournalFile.in(dataDir) + ": " + cause.getMessage(), cause);
  }
}
