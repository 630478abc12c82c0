package org.safecharge.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.experiment.history.Trial;
import org.safecharge.journal.Event;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Verdict;

/**
 * Everything that the journal holds of a run, except its samples.
 *
 * @param history null for a run that ended before its first step
 */
record StoredRun(RunSummary summary, @Nullable RunHistory history, List<Event> rows) {
  static StoredRun read(Journal journal, long runId) {
    RunSummary summary =
        journal
            .run(runId)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the journal has no run " + runId + "; `safecharge runs` lists them"));
    List<Event> rows = journal.events(runId);
    boolean began = rows.stream().anyMatch(row -> holds(row, RunEvent.Began.class));
    return new StoredRun(summary, began ? RunRecord.read(journal, runId).history() : null, rows);
  }

  static boolean holds(Event row, Class<?> type) {
    return row.kind().equals(type.getSimpleName());
  }

  List<Trial> trials() {
    return history == null ? List.of() : history.trials();
  }

  /** The worse of the stored verdict and the events' own, since a crash may have kept only one. */
  Optional<Verdict> verdict() {
    return Stream.concat(
            Stream.ofNullable(summary.verdict()),
            Stream.ofNullable(history).flatMap(known -> known.verdict().stream()))
        .reduce(Verdict::worst);
  }
}
