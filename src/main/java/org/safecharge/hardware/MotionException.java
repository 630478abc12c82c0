package org.safecharge.hardware;

/** A positioner did not confirm a move or a position. It must be homed before it moves again. */
public final class MotionException extends Exception {
  /** What can put it right. */
  public enum Remedy {
    /** An alarm, a reset or a wrong position. */
    HOME,
    /** The port is gone, or nothing answers on it. */
    RECONNECT,
    /** Someone stopped the machine, or it is set up wrongly. It must not move by itself. */
    PERSON
  }

  private final Remedy remedy;

  public MotionException(Remedy remedy, String message) {
    super(message);
    this.remedy = remedy;
  }

  public MotionException(Remedy remedy, String message, Throwable cause) {
    super(message, cause);
    this.remedy = remedy;
  }

  public Remedy remedy() {
    return remedy;
  }
}
