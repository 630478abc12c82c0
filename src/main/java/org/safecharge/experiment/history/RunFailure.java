package org.safecharge.experiment.history;

/** A run cannot go on, for a reason other than a trip. */
public final class RunFailure extends Exception {
  public RunFailure(String reason) {
    super(reason);
  }

  public RunFailure(String reason, Throwable cause) {
    super(reason, cause);
  }
}
