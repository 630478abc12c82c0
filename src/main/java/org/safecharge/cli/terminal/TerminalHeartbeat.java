package org.safecharge.cli.terminal;

import java.io.PrintWriter;
import java.time.Duration;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.RunQueue;

/** Says what a run is waiting for when it has had nothing to ask for a while. */
public final class TerminalHeartbeat implements AutoCloseable {
  private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
  private static final int FIRST_LINE_AFTER_POLLS = 5;
  private static final int POLLS_BETWEEN_LINES = 10;

  private final Daemon daemon;
  private final PrintWriter screen;
  private final Thread thread = new Thread(this::watch, "heartbeat");

  public TerminalHeartbeat(Daemon daemon, PrintWriter screen) {
    this.daemon = daemon;
    this.screen = screen;
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void watch() {
    int quietPolls = 0;
    int nextLineAt = FIRST_LINE_AFTER_POLLS;
    try {
      while (true) {
        Thread.sleep(POLL_INTERVAL.toMillis());
        RunQueue.Active active = daemon.runs().snapshot().active();
        if (active == null || daemon.prompts().pending().isPresent()) {
          quietPolls = 0;
          nextLineAt = FIRST_LINE_AFTER_POLLS;
        } else if (++quietPolls >= nextLineAt) {
          screen.printf("  %-8s %s%n", active.step(), activity());
          // Lines thin out, so that a run of hours with nobody at it does not flood a log.
          nextLineAt += Math.max(POLLS_BETWEEN_LINES, quietPolls / 10);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String activity() {
    return daemon.guidance().waitingFor().or(daemon.guidance()::pointsLeft).orElse("Still working");
  }
}
