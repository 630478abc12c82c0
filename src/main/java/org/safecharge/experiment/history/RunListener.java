package org.safecharge.experiment.history;

/** Follows a run as it goes. It is called on the run's own thread, and must not hold it up. */
public interface RunListener {
  /** The event is in the journal by now. */
  void onEvent(RunEvent event);

  /** The step is about to do its part number {@code done}, counted from 0, of {@code total}. */
  void onProgress(String step, int done, int total);
}
