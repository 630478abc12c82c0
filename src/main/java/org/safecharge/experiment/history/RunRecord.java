package org.safecharge.experiment.history;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;

/** A run as the journal has it. */
public record RunRecord(RunSummary summary, RunHistory history) {
  private static final Map<String, Class<? extends RunEvent>> RUN_EVENTS_BY_KIND =
      Arrays.stream(RunEvent.class.getPermittedSubclasses())
          .collect(
              Collectors.toUnmodifiableMap(
                  Class::getSimpleName, type -> type.asSubclass(RunEvent.class)));

  /**
   * Loads a run, finished or not.
   *
   * @throws BadInputException when the journal has no such run, or nothing of it but its name
   */
  public static RunRecord read(Journal journal, long runId) {
    RunSummary summary =
        journal
            .run(runId)
            .orElseThrow(() -> new BadInputException("the journal has no run " + runId));
    List<RunEvent> events =
        journal.events(runId).stream().flatMap(event -> runEvent(event).stream()).toList();
    if (events.isEmpty()) {
      throw new BadInputException("run " + runId + " ended before it recorded anything");
    }
    return new RunRecord(summary, new RunHistory(new Events(events)));
  }

  /** Empty for a row that the run did not write, such as one of the interlock's. */
  private static Optional<RunEvent> runEvent(Event row) {
    return Optional.ofNullable(RUN_EVENTS_BY_KIND.get(row.kind()))
        .map(type -> EventJson.read(row, type));
  }
}
