package org.safecharge.study;

import java.util.function.Consumer;
import org.safecharge.plan.Progress;

/**
 * Remembers whether one piece of work was ever told to stop, and so may have cut its answer short.
 */
final class StopTrackingProgress implements Progress {
  private final Progress clock;
  private final Consumer<String> listener;
  private volatile boolean interrupted;

  StopTrackingProgress(Progress clock, Consumer<String> listener) {
    this.clock = clock;
    this.listener = listener;
  }

  @Override
  public boolean shouldStop() {
    if (clock.shouldStop()) {
      interrupted = true;
    }
    return interrupted;
  }

  @Override
  public void report(String status) {
    listener.accept(status);
  }

  boolean interrupted() {
    return interrupted;
  }
}
