package org.safecharge.plan;

/**
 * Lets long-running work report its status and be cancelled. A stopped planner gives its best safe
 * plan so far. The methods may be called from several threads, and often.
 */
@FunctionalInterface
public interface Progress {
  /** Never stops the work, and ignores reports. */
  Progress NONE = () -> false;

  /** Once true, it must stay true. */
  boolean shouldStop();

  /** A short phrase on how far the work has come. */
  default void report(String status) {}
}
