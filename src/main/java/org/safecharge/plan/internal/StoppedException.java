package org.safecharge.plan.internal;

import org.safecharge.plan.Progress;

/** Thrown to abort an algorithm that was told to stop. */
public final class StoppedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private StoppedException() {
    super("the work was told to stop", null, false, false);
  }

  public static void check(Progress progress) {
    if (progress.shouldStop()) {
      throw new StoppedException();
    }
  }
}
