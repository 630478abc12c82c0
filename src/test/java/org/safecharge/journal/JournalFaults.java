package org.safecharge.journal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** Makes SQLite itself fail the writes of an open journal. */
public final class JournalFaults {
  private JournalFaults() {}

  /** As on a real full disk, small rows still fit into the pages that are already there. */
  public static void fillDisk(Journal journal) {
    run(journal, "VACUUM");
    run(journal, "PRAGMA max_page_count = 1");
  }

  /** The very next write fails, as on a disk remounted read-only. */
  public static void refuseWrites(Journal journal) {
    run(journal, "PRAGMA query_only = ON");
  }

  public static void heal(Journal journal) {
    run(journal, "PRAGMA query_only = OFF");
    run(journal, "PRAGMA max_page_count = 1000000000");
  }

  private static void run(Journal journal, String sql) {
    journal
        .writer()
        .withConnection(
            db -> {
              JournalFile.execute(db, sql);
              return true;
            });
  }

  /** No write ends until the latch opens, as on a disk that has stopped answering. */
  public static void hangUntil(Journal journal, CountDownLatch released) {
    Semaphore holding = new Semaphore(0);
    Thread holder =
        new Thread(
            () ->
                journal
                    .writer()
                    .withConnection(
                        db -> {
                          holding.release();
                          try {
                            released.await();
                          } catch (InterruptedException e) {
                            Thread.currentThread().interrupt();
                          }
                          return true;
                        }),
            "hung-disk");
    holder.setDaemon(true);
    holder.start();
    holding.acquireUninterruptibly();
  }
}
