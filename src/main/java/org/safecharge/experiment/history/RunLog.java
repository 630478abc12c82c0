package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.model.Reading;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.ModelSource;
import org.safecharge.safety.ModelWatch;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.SafetyEvent;

/** A run's events: in the journal first, then in memory, then to whoever follows the run. */
public final class RunLog {
  private final Journal journal;
  private final long runId;
  private final RunListener listener;
  private final List<RunEvent> events;

  public RunLog(Journal journal, long runId, List<RunEvent> earlierEvents, RunListener listener) {
    this.journal = journal;
    this.runId = runId;
    this.listener = listener;
    this.events = new ArrayList<>(earlierEvents);
  }

  public void add(RunEvent event) {
    journal.append(runId, EventJson.kind(event), EventJson.write(event));
    events.add(event);
    listener.onEvent(event);
  }

  /** Puts the run's safety model in force, and warns if that drops a raise. */
  public void adoptModel(Interlock interlock, ModelSource.Kind kind) throws Refusal {
    ModelSource before = interlock.modelSource();
    String verb = kind == ModelSource.Kind.RAISED ? "raised" : "fitted or kept";
    interlock.adopt(
        history().safetyModel(), new ModelSource(kind, "the one " + verb + " by run " + runId));
    if (before.kind() == ModelSource.Kind.RAISED
        && interlock.modelSource().kind() != ModelSource.Kind.RAISED) {
      warn("This run's own model has replaced " + before.description() + ", and may be lower.");
    }
  }

  /** Says each thing once a run. */
  public void warn(String text) {
    RunEvent warning = new RunEvent.Warned(text);
    if (!events.contains(warning)) {
      add(warning);
    }
  }

  /**
   * High readings that the interlock noted and the run did not: just before a crash, or just after
   * another trip.
   */
  public List<Reading> unrecordedExcesses() {
    return journal.events(runId).stream()
        .filter(row -> row.kind().equals(SafetyEvent.Tripped.class.getSimpleName()))
        .flatMap(
            row ->
                Stream.ofNullable(EventJson.read(row, SafetyEvent.Tripped.class).trip().reading()))
        .filter(
            reading ->
                events.stream()
                    .noneMatch(
                        event ->
                            event instanceof RunEvent.LimitExceeded known
                                && known.emr() == reading.value()))
        .toList();
  }

  /** Takes the interlock's latest raises into the run, so that its plans keep to them. */
  public void addRaises(Interlock interlock) {
    if (isEmpty()) {
      return;
    }
    for (ModelWatch.Raise raise : interlock.modelWatch().claimRaises()) {
      add(new RunEvent.ModelContradicted(raise.contradiction(), raise.model()));
      // Before the trials the model is a first guess, which sampling is there to replace.
      if (raise.contradiction().overLimit()
          || history().events().last(RunEvent.TrialBegan.class).isPresent()) {
        warn(raise.contradiction().sentence());
      }
    }
  }

  /**
   * Call it before a charger comes on alone, so that its excess is not blamed on a trial's plan.
   */
  public void leaveLevels() {
    if (!history().trials().isEmpty() && currentTrial().isAtItsLevels()) {
      add(new RunEvent.LevelsLeft());
    }
  }

  /** Whether this run or another on its bench left the probe above or below the chargers. */
  public boolean isProbeOffPlane() {
    return journal
        .lastOnBenchOf(runId, RunEvent.ProbeHeightSet.class.getSimpleName())
        .filter(row -> EventJson.read(row, RunEvent.ProbeHeightSet.class).offPlane())
        .isPresent();
  }

  /** Goes to the journal only, so that a long hold takes no more memory than a short one. */
  public void add(HoldInterval interval) {
    journal.appendInterval(runId, EventJson.write(interval));
  }

  /** Where the current trial's hold had got to. It reads through the journal, so ask once. */
  public Optional<HoldInterval> lastInterval() {
    AtomicReference<Event> last = new AtomicReference<>();
    journal.forEachInterval(runId, 0, last::set);
    return Optional.ofNullable(last.get())
        .map(HoldInterval::of)
        .filter(interval -> interval.trial() == currentTrial().began().number());
  }

  public void progress(String step, int done, int total) {
    listener.onProgress(step, done, total);
  }

  public boolean isEmpty() {
    return events.isEmpty();
  }

  public RunHistory history() {
    return new RunHistory(new Events(events));
  }

  public Trial currentTrial() {
    List<Trial> trials = history().trials();
    return trials.get(trials.size() - 1);
  }
}
