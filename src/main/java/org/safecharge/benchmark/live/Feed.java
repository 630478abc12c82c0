package org.safecharge.benchmark.live;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.sqlite.SQLiteConfig;

/** Numbered readings under one bench's topics, and the check that a journal holds each once. */
final class Feed {
  /** All are over the bench's limit of 125 µW/cm². */
  private static final List<String> HIGH_READINGS =
      List.of(
          "\"value\":126,\"unit\":\"uW/cm2\"",
          "\"value\":1.3,\"unit\":\"W/m2\"",
          "\"value\":0.13,\"unit\":\"mW/cm2\"",
          "\"value\":22,\"unit\":\"V/m\"",
          "\"value\":0.06,\"unit\":\"A/m\"",
          "\"value\":147,\"unit\":\"dBuV/m\"");

  static final int UNITS = HIGH_READINGS.size();

  enum Source {
    NODE("/node/n1/power", "mW"),
    METER("/meter/m1/emr", "uW/cm2");

    private final String topicEnd;
    private final String unit;

    Source(String topicEnd, String unit) {
      this.topicEnd = topicEnd;
      this.unit = unit;
    }
  }

  private final String benchName;
  private long sent;
  private int highSent;

  Feed(String benchName) {
    this.benchName = benchName;
  }

  String topic(Source source) {
    return "safecharge/" + benchName + source.topicEnd;
  }

  long sent() {
    return sent;
  }

  /** Harmless samples. The last of them may still be in the publisher's buffer afterwards. */
  void queueSamples(LeanPublisher publisher, Source source, int count) throws IOException {
    String topic = topic(source);
    for (int i = 0; i < count; i++) {
      publisher.queue(
          topic,
          "{\"value\":1."
              + sent % 997
              + ",\"unit\":\""
              + source.unit
              + "\",\"seq\":"
              + ++sent
              + "}");
    }
  }

  /** Each in the next unit. Returns the monotonic time just before it was sent. */
  long sendHighReading(LeanPublisher publisher) throws IOException {
    String payload = "{" + HIGH_READINGS.get(highSent++ % UNITS) + ",\"seq\":" + ++sent + "}";
    return publisher.sendNow(topic(Source.METER), payload);
  }

  /** Reads the file itself, and so does not rest on the daemon's own count. */
  BenchmarkResult lostFrom(Path journal, String work) throws IOException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    try (Connection db = config.createConnection("jdbc:sqlite:" + journal.toUri());
        Statement query = db.createStatement();
        ResultSet row = query.executeQuery("SELECT count(seq), sum(seq) FROM samples")) {
      row.next();
      long lost = sent - row.getLong(1);
      boolean numbersAddUp = row.getLong(2) == sent * (sent + 1) / 2;
      return BenchmarkResult.of(work, (double) lost, "")
          .withTarget("none", lost == 0 && numbersAddUp)
          .withNote("of " + sent + (numbersAddUp ? "" : "; some are missing or stored twice"));
    } catch (SQLException e) {
      throw new IOException("cannot read " + journal + ": " + e.getMessage(), e);
    }
  }
}
