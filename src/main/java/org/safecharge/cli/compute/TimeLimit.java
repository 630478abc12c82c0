package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.Progress;
import picocli.CommandLine.Option;

/** The {@code --time-limit} option, and progress on standard error for work that takes a while. */
final class TimeLimit {
  private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description =
          "Stop searching after this long (30s, 5min) and give the best safe answer so far.")
  private @Nullable String text;

  /** Starts the clock. */
  Progress start(PrintWriter err) {
    Duration limit = parse();
    long startNanos = System.nanoTime();
    return new Progress() {
      private Duration nextReport = REPORT_INTERVAL;

      @Override
      public boolean shouldStop() {
        return limit != null && elapsed().compareTo(limit) >= 0;
      }

      @Override
      public synchronized void report(String status) {
        Duration now = elapsed();
        if (now.compareTo(nextReport) >= 0) {
          nextReport = Duration.ofSeconds(now.toSeconds()).plus(REPORT_INTERVAL);
          err.println(now.toSeconds() + " s: " + status);
        }
      }

      private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
      }
    };
  }

  private @Nullable Duration parse() {
    try {
      return text == null ? null : Quantities.duration(text);
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException("--time-limit: " + e.getMessage(), e);
    }
  }
}
