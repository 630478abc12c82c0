package org.safecharge.daemon.intake;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.model.Reading;
import org.safecharge.safety.SafetyEvent;
import org.safecharge.safety.SafetyLog;

/** Writes samples and the interlock's events to the journal, under the run that is going on. */
public final class Recorder implements SafetyLog {
  private final Journal journal;
  private final boolean simulated;
  private final Consumer<SafetyEvent.WasReset> onReset;
  private volatile @Nullable Long runId;

  public Recorder(Journal journal, boolean simulated, Consumer<SafetyEvent.WasReset> onReset) {
    this.onReset = onReset;
    this.journal = journal;
    this.simulated = simulated;
  }

  public Journal journal() {
    return journal;
  }

  public void fileUnder(@Nullable Long newRunId) {
    runId = newRunId;
  }

  void store(Reading reading) {
    journal.addSample(runId, reading, simulated);
  }

  @Override
  public void record(SafetyEvent event) {
    journal.append(runId, EventJson.kind(event), EventJson.write(event));
    if (event instanceof SafetyEvent.WasReset reset) {
      onReset.accept(reset);
    }
  }

  @Override
  public boolean isWritable() {
    return journal.isWritable();
  }
}
