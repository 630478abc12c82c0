package org.safecharge.journal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;

final class SampleTable {
  private static final int PAGE_ROWS = 2000;

  record Sample(@Nullable Long runId, Reading reading, boolean simulated) {}

  record Page(List<Reading> readings, long lastId) {}

  private SampleTable() {}

  static void insert(Connection db, List<Sample> samples) throws SQLException {
    if (samples.isEmpty()) {
      return;
    }
    try (PreparedStatement insert =
        db.prepareStatement(
            "INSERT INTO samples (run_id, kind, source_id, value, censoring, freshness, x_m, y_m, monotonic_ns, received_epoch_ns, seq, sent_epoch_ns, simulated) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")) {
      for (Sample sample : samples) {
        bind(insert, sample);
        insert.addBatch();
      }
      insert.executeBatch();
    }
  }

  private static void bind(PreparedStatement insert, Sample sample) throws SQLException {
    Reading reading = sample.reading();
    Point position = reading.position();
    Instant sentAt = reading.sentAt();
    insert.setObject(1, sample.runId());
    insert.setString(2, StoredNames.of(reading.kind()));
    insert.setString(3, reading.sourceId());
    insert.setDouble(4, reading.value());
    insert.setString(5, StoredNames.of(reading.censoring()));
    insert.setString(6, StoredNames.of(reading.freshness()));
    insert.setObject(7, position == null ? null : position.x());
    insert.setObject(8, position == null ? null : position.y());
    insert.setLong(9, reading.receivedNanos());
    insert.setLong(10, epochNanos(reading.receivedAt()));
    insert.setObject(11, reading.seq());
    insert.setObject(12, sentAt == null ? null : epochNanos(sentAt));
    insert.setBoolean(13, sample.simulated());
  }

  /** Saturates outside the years 1677 to 2262, so that a wild clock cannot fail a write. */
  static long epochNanos(Instant time) {
    return TimeUnit.NANOSECONDS.convert(Duration.ofSeconds(time.getEpochSecond(), time.getNano()));
  }

  static long lastId(Connection db) throws SQLException {
    return JournalFile.number(db, "SELECT max(id) FROM samples");
  }

  /** The next few samples of a run; none once they are used up. */
  static Page page(Connection db, long runId, long afterId, long upToId) throws SQLException {
    try (PreparedStatement select =
        db.prepareStatement(
            "SELECT * FROM samples WHERE run_id = ? AND id > ? AND id <= ? ORDER BY id LIMIT ?")) {
      select.setLong(1, runId);
      select.setLong(2, afterId);
      select.setLong(3, upToId);
      select.setInt(4, PAGE_ROWS);
      List<Reading> readings = new ArrayList<>();
      long lastId = afterId;
      try (ResultSet row = select.executeQuery()) {
        while (row.next()) {
          readings.add(reading(row));
          lastId = row.getLong("id");
        }
      }
      return new Page(readings, lastId);
    }
  }

  private static Reading reading(ResultSet row) throws SQLException {
    return new Reading(
        StoredNames.parse(Reading.Kind.class, row.getString("kind")),
        row.getString("source_id"),
        row.getDouble("value"),
        StoredNames.parse(Censoring.class, row.getString("censoring")),
        StoredNames.parse(Reading.Freshness.class, row.getString("freshness")),
        row.getObject("x_m") == null ? null : new Point(row.getDouble("x_m"), row.getDouble("y_m")),
        row.getLong("monotonic_ns"),
        Instant.EPOCH.plusNanos(row.getLong("received_epoch_ns")),
        row.getObject("seq") == null ? null : row.getLong("seq"),
        row.getObject("sent_epoch_ns") == null
            ? null
            : Instant.EPOCH.plusNanos(row.getLong("sent_epoch_ns")));
  }
}
