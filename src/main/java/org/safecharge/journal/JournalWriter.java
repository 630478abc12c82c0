package org.safecharge.journal;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the one writing connection. Every transaction first takes the samples queued before it. */
final class JournalWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);

  private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(3);

  private final Path file;
  private final Connection db;
  private final SampleQueue queue;
  private final Consumer<JournalException> onFailure;

  /** Fair, so that a flood of samples cannot starve an event. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private boolean closed;

  JournalWriter(Path dataDir, SampleQueue queue, Consumer<JournalException> onFailure) {
    this.file = JournalFile.in(dataDir);
    this.db = JournalFile.openForWriting(dataDir);
    this.queue = queue;
    this.onFailure = onFailure;
  }

  void start() {
    Thread thread = new Thread(this::writeBatches, "journal-writer");
    thread.setDaemon(true);
    thread.start();
  }

  <T> T commit(SqlWork<T> work) {
    return withConnection(connection -> transaction(work));
  }

  /** Also waits for the disk, which secures every earlier commit too. */
  <T> T commitAndSync(SqlWork<T> work) {
    return withConnection(
        connection -> {
          JournalFile.execute(db, "PRAGMA synchronous = FULL");
          try {
            return transaction(work);
          } finally {
            JournalFile.execute(db, "PRAGMA synchronous = NORMAL");
          }
        });
  }

  void flush() {
    withConnection(connection -> !queue.isEmpty() && transaction(unused -> true));
  }

  <T> T withConnection(SqlWork<T> work) {
    JournalException failure;
    boolean first;
    lock.lock();
    CompletableFuture<Void> write = withDeadline();
    try {
      if (closed) {
        throw new JournalException(file + " is closed");
      }
      return work.on(db);
    } catch (SQLException e) {
      failure = new JournalException("cannot write " + file + ": " + e.getMessage(), e);
      first = queue.writeFailed();
    } finally {
      write.complete(null);
      lock.unlock();
    }
    // Outside the lock, since the listener trips the bench and may try to record that.
    if (first) {
      report(failure);
    }
    throw failure;
  }

  /** A write to a hung disk cannot be cancelled, but the bench must not stay on unrecorded. */
  @SuppressWarnings("FutureReturnValueIgnored") // The report catches its own failures.
  private CompletableFuture<Void> withDeadline() {
    CompletableFuture<Void> write = new CompletableFuture<>();
    write
        .orTimeout(WRITE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(
            timeout -> {
              report(
                  new JournalException(
                      "a write to "
                          + file
                          + " has taken over "
                          + WRITE_TIMEOUT.toSeconds()
                          + " s"));
              return null;
            });
    return write;
  }

  private <T> T transaction(SqlWork<T> work) throws SQLException {
    var samples = queue.peekAll();
    JournalFile.execute(db, "BEGIN IMMEDIATE");
    boolean committed = false;
    try {
      SampleTable.insert(db, samples);
      T result = work.on(db);
      JournalFile.execute(db, "COMMIT");
      committed = true;
      queue.committed(samples.size());
      return result;
    } finally {
      if (!committed) {
        rollBack();
      }
    }
  }

  private void rollBack() {
    try {
      JournalFile.execute(db, "ROLLBACK");
    } catch (SQLException e) {
      LOG.debug("SQLite had already rolled back, as it may on a full disk", e);
    }
  }

  void report(JournalException failure) {
    try {
      onFailure.accept(failure);
    } catch (RuntimeException e) {
      LOG.error("A journal failure could not be handled: {}", failure.getMessage(), e);
    }
  }

  private void writeBatches() {
    try {
      while (queue.awaitBatch()) {
        try {
          flush();
        } catch (JournalException e) {
          LOG.debug("The samples stay queued for another try: {}", e.getMessage());
        }
      }
    } catch (InterruptedException | RuntimeException | OutOfMemoryError e) {
      queue.close();
      report(new JournalException("the writer of " + file + " has stopped: " + e, e));
    }
  }

  @Override
  public void close() {
    queue.close();
    lock.lock();
    try {
      if (!closed) {
        closed = true;
        writeRestAndDisconnect();
      }
    } finally {
      lock.unlock();
    }
  }

  private void writeRestAndDisconnect() {
    try (db) {
      if (!queue.isEmpty()) {
        transaction(unused -> true);
      }
    } catch (SQLException e) {
      queue.dropAll();
      LOG.error("{} closed with {} samples not stored: {}", file, queue.dropped(), e.getMessage());
    }
  }
}
