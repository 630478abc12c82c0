package org.safecharge.journal;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * How the journal's file is used.
 *
 * @param reusableBytes freed by pruning, and filled again before the file grows
 */
public record JournalSize(long usedBytes, long reusableBytes) {
  static JournalSize of(Connection db) throws SQLException {
    long pageBytes = JournalFile.number(db, "PRAGMA page_size");
    long freePages = JournalFile.number(db, "PRAGMA freelist_count");
    long pages = JournalFile.number(db, "PRAGMA page_count");
    return new JournalSize((pages - freePages) * pageBytes, freePages * pageBytes);
  }
}
