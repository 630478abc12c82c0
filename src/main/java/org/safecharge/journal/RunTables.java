package org.safecharge.journal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Verdict;

/** The runs and their events. */
final class RunTables {
  /** Rows of this kind come for as long as a hold lasts, so they are only ever read in pages. */
  static final String INTERVAL_KIND = "HoldInterval";

  private static final int PAGE_ROWS = 500;

  private interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private RunTables() {}

  static long start(Connection db, RunHeader run) throws SQLException {
    change(
        db,
        "INSERT INTO runs (experiment_name, bench_name, experiment_text, bench_text, version, seed, simulated, started_at, status) VALUES (?, ?, ?, ?, ?, ?, ?, ?, 'running')",
        run.experimentName(),
        run.benchName(),
        run.experimentText(),
        run.benchText(),
        run.version(),
        run.seed(),
        run.simulated(),
        run.startedAt().toString());
    return JournalFile.number(db, "SELECT last_insert_rowid()");
  }

  static int update(
      Connection db, long id, RunStatus status, @Nullable String reason, @Nullable Verdict verdict)
      throws SQLException {
    return change(
        db,
        "UPDATE runs SET status = ?, reason = ?, verdict = ?, ended_at = ? WHERE id = ?",
        StoredNames.of(status),
        reason,
        verdict == null ? null : StoredNames.of(verdict),
        status.hasEnded() ? Instant.now().toString() : null,
        id);
  }

  /** Nobody saw such a run end, so its last event stands for the time. */
  static int markInterrupted(Connection db) throws SQLException {
    return change(
        db,
        "UPDATE runs SET status = 'interrupted', reason = ?, ended_at = coalesce((SELECT at FROM events WHERE run_id = runs.id ORDER BY id DESC LIMIT 1), started_at) WHERE status IN ('running', 'paused')",
        "the daemon stopped before the run ended");
  }

  static int append(Connection db, @Nullable Long runId, String kind, String json)
      throws SQLException {
    return change(
        db,
        "INSERT INTO events (run_id, at, after_sample_id, kind, json) VALUES (?, ?, (SELECT max(id) FROM samples), ?, ?)",
        runId,
        Instant.now().toString(),
        kind,
        json);
  }

  static List<RunSummary> all(Connection db) throws SQLException {
    return select(db, RunTables::summary, "SELECT * FROM runs ORDER BY id");
  }

  static Optional<RunSummary> find(Connection db, long id) throws SQLException {
    return select(db, RunTables::summary, "SELECT * FROM runs WHERE id = ?", id).stream()
        .findFirst();
  }

  static List<Event> events(Connection db, long runId) throws SQLException {
    return select(
        db,
        RunTables::event,
        "SELECT * FROM events WHERE run_id = ? AND kind <> ? ORDER BY id",
        runId,
        INTERVAL_KIND);
  }

  static Optional<Event> lastOnBenchOf(Connection db, long runId, String kind) throws SQLException {
    return select(
            db,
            RunTables::event,
            """
            SELECT events.* FROM events JOIN runs ON runs.id = run_id
            WHERE kind = ?
              AND (bench_name, simulated) = (SELECT bench_name, simulated FROM runs WHERE id = ?)
            ORDER BY events.id DESC LIMIT 1
            """,
            kind,
            runId)
        .stream()
        .findFirst();
  }

  /** The next few intervals of a run; none once they are used up. */
  static List<Event> intervals(Connection db, long runId, long afterId) throws SQLException {
    return select(
        db,
        RunTables::event,
        "SELECT * FROM events WHERE run_id = ? AND id > ? AND kind = ? ORDER BY id LIMIT ?",
        runId,
        afterId,
        INTERVAL_KIND,
        PAGE_ROWS);
  }

  private static Event event(ResultSet row) throws SQLException {
    return new Event(
        row.getLong("id"),
        Instant.parse(row.getString("at")),
        row.getString("kind"),
        row.getString("json"));
  }

  private static RunSummary summary(ResultSet row) throws SQLException {
    RunHeader header =
        new RunHeader(
            row.getString("experiment_name"),
            row.getString("bench_name"),
            row.getString("experiment_text"),
            row.getString("bench_text"),
            row.getString("version"),
            row.getLong("seed"),
            row.getBoolean("simulated"),
            Instant.parse(row.getString("started_at")));
    String verdict = row.getString("verdict");
    String endedAt = row.getString("ended_at");
    return new RunSummary(
        row.getLong("id"),
        header,
        StoredNames.parse(RunStatus.class, row.getString("status")),
        row.getString("reason"),
        verdict == null ? null : StoredNames.parse(Verdict.class, verdict),
        endedAt == null ? null : Instant.parse(endedAt));
  }

  private static int change(Connection db, String sql, @Nullable Object... values)
      throws SQLException {
    try (PreparedStatement statement = db.prepareStatement(sql)) {
      bind(statement, values);
      return statement.executeUpdate();
    }
  }

  private static <T> List<T> select(
      Connection db, RowReader<T> reader, String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = db.prepareStatement(sql)) {
      bind(statement, values);
      List<T> found = new ArrayList<>();
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          found.add(reader.read(row));
        }
      }
      return found;
    }
  }

  private static void bind(PreparedStatement statement, @Nullable Object... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
  }
}
