package org.safecharge.journal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.safecharge.model.BadInputException;
import org.safecharge.platform.NativeLibraries;
import org.sqlite.SQLiteConfig;

/** Opens the database, and refuses one that this release does not understand before changing it. */
final class JournalFile {
  static final int FORMAT_VERSION = 1;

  /** "SfCh", in the header field that SQLite keeps for telling applications' files apart. */
  private static final int APPLICATION_ID = 0x53664368;

  private static final int BUSY_TIMEOUT_MILLIS = 2000;
  private static final AtomicBoolean LIBRARY_LOADED = new AtomicBoolean();
  private static final int WAL_KEPT_BYTES = 16 << 20;

  private JournalFile() {}

  static Path in(Path dataDir) {
    return dataDir.resolve("journal.db");
  }

  static Connection openForWriting(Path dataDir) {
    try {
      Files.createDirectories(dataDir);
    } catch (IOException e) {
      throw new BadInputException(dataDir + ": cannot create the data folder: " + e, e);
    }
    return open(in(dataDir), false);
  }

  static Connection openForReading(Path dataDir) {
    if (!Files.isRegularFile(in(dataDir))) {
      throw new BadInputException(in(dataDir) + ": there is no journal here; check --data");
    }
    return open(in(dataDir), true);
  }

  private static Connection open(Path file, boolean readOnly) {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
    config.setGetGeneratedKeys(false);
    try {
      Connection db = config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
      if (!LIBRARY_LOADED.getAndSet(true)) {
        NativeLibraries.deleteUnpacked("sqlite-[0-9.]+-[0-9a-f-]{36}-libsqlitejdbc.so");
      }
      try {
        prepare(db, file, readOnly);
      } catch (SQLException | RuntimeException e) {
        db.close();
        throw e;
      }
      return db;
    } catch (SQLException e) {
      throw new BadInputException(
          file + ": cannot open it as a SafeCharge journal: " + e.getMessage(), e);
    }
  }

  private static void prepare(Connection db, Path file, boolean readOnly) throws SQLException {
    if (readOnly || !isBlank(db)) {
      checkFormat(db, file);
    }
    if (readOnly) {
      return;
    }
    execute(db, "PRAGMA journal_mode = WAL");
    execute(db, "PRAGMA synchronous = NORMAL");
    execute(db, "PRAGMA journal_size_limit = " + WAL_KEPT_BYTES);
    execute(db, "BEGIN IMMEDIATE");
    if (isBlank(db)) {
      execute(db, schema());
      execute(db, "PRAGMA application_id = " + APPLICATION_ID);
      execute(db, "PRAGMA user_version = " + FORMAT_VERSION);
    }
    execute(db, "COMMIT");
  }

  private static boolean isBlank(Connection db) throws SQLException {
    return number(db, "SELECT count(*) FROM sqlite_schema") == 0
        && number(db, "PRAGMA application_id") == 0
        && number(db, "PRAGMA user_version") == 0;
  }

  private static void checkFormat(Connection db, Path file) throws SQLException {
    if (number(db, "PRAGMA application_id") != APPLICATION_ID) {
      throw new BadInputException(
          file + ": this is not a SafeCharge journal; choose another --data folder");
    }
    long version = number(db, "PRAGMA user_version");
    if (version > FORMAT_VERSION) {
      throw new BadInputException(
          "%s: a newer SafeCharge wrote this journal (format version %d; this release reads up to %d); upgrade, or choose another --data folder"
              .formatted(file, version, FORMAT_VERSION));
    }
  }

  private static String schema() {
    try (InputStream script =
        Objects.requireNonNull(JournalFile.class.getResourceAsStream("schema-1.sql"))) {
      return new String(script.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void execute(Connection db, String sql) throws SQLException {
    try (Statement statement = db.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  static long number(Connection db, String query) throws SQLException {
    try (Statement statement = db.createStatement();
        ResultSet row = statement.executeQuery(query)) {
      return row.next() ? row.getLong(1) : 0;
    }
  }
}
