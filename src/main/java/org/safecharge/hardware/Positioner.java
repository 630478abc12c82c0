package org.safecharge.hardware;

import java.util.List;

/**
 * A machine that carries a meter. One thread uses it at a time. It connects on first use and again
 * after a failure. When a call fails or is interrupted the machine may still be moving, so the
 * caller must {@link #halt} it.
 */
public interface Positioner extends AutoCloseable {
  Travel travel();

  /** Asks for the machine's state, to see that it answers. It moves nothing. */
  void probe() throws MotionException, InterruptedException;

  /** Runs the homing cycle, whose path the firmware chooses, and returns where it ended. */
  Position home() throws MotionException, InterruptedException;

  /** Moves in straight lines, and returns once the machine reports that it rests at the end. */
  void moveAlong(List<Position> path) throws MotionException, InterruptedException;

  /**
   * Asks the machine where it rests.
   *
   * @throws MotionException if it has had an alarm or a reset since it was homed
   */
  Position position() throws MotionException, InterruptedException;

  /** Stops any motion and drops queued moves, as far as the machine can still be reached. */
  void halt();

  @Override
  void close();
}
