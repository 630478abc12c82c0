package org.safecharge.daemon.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.daemon.intake.Recorder;
import org.safecharge.experiment.ExperimentRunner;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.experiment.measure.Rig;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunHeader;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Version;
import org.safecharge.report.RunReport;
import org.safecharge.safety.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a job its place in the journal, runs it, and writes its report. */
public final class RunPerformer {
  private static final Logger LOG = LoggerFactory.getLogger(RunPerformer.class);

  private final Rig rig;
  private final Recorder recorder;
  private final Journal journal;
  private final Path dataFolder;
  private final Mode mode;

  record Outcome(FinishedRun run, boolean awaitsReset) {}

  public RunPerformer(Rig rig, Recorder recorder, Path dataFolder, Mode mode) {
    this.rig = rig;
    this.recorder = recorder;
    this.journal = recorder.journal();
    this.dataFolder = dataFolder;
    this.mode = mode;
  }

  Outcome perform(RunJob job) {
    Long resumed = job.runId();
    long runId = resumed == null ? start(job.setup()) : resumed;
    List<RunEvent> earlierEvents = List.of();
    if (resumed != null) {
      earlierEvents = RunRecord.read(journal, runId).history().events().list();
      journal.updateRun(runId, RunStatus.RUNNING, null, null);
    }
    job.began(runId, earlierEvents);
    recorder.fileUnder(runId);
    try {
      ExperimentRunner.Ending ending =
          job.runInterruptibly(
              new ExperimentRunner(
                  job.setup().experiment(), rig, journal, runId, earlierEvents, job));
      rig.interlock().awaitTripRecord();
      recorder.fileUnder(null);
      journal.updateRun(runId, ending.status(), ending.reason(), ending.verdict());
      return new Outcome(finish(runId), ending.awaitsReset());
    } finally {
      recorder.fileUnder(null);
    }
  }

  void requireResumable(long runId) throws Refusal {
    RunStatus status = summary(runId).status();
    if (status == RunStatus.COMPLETED || status == RunStatus.ABORTED) {
      throw new Refusal("run " + runId + " is " + status + ", so there is nothing to go on with");
    }
  }

  void markAborted(long runId) throws Refusal {
    requireResumable(runId);
    journal.updateRun(
        runId,
        RunStatus.ABORTED,
        "someone aborted it",
        RunRecord.read(journal, runId).history().verdict().orElse(null));
  }

  FinishedRun finish(long runId) {
    journal.flush();
    return new FinishedRun(RunRecord.read(journal, runId), report(runId));
  }

  private RunSummary summary(long runId) {
    return journal
        .run(runId)
        .orElseThrow(() -> new BadInputException("the journal has no run " + runId));
  }

  private long start(ExperimentSetup setup) {
    long seed =
        mode instanceof Mode.Simulated simulated ? simulated.seed() : setup.experiment().seed();
    long runId =
        journal.startRun(
            new RunHeader(
                setup.experiment().name(),
                setup.bench().bench().name(),
                setup.text(),
                setup.bench().text(),
                Version.current(),
                seed,
                mode instanceof Mode.Simulated,
                Instant.now()));
    StoppedRun.noteBenchFile(journal, runId, setup.bench());
    return runId;
  }

  private @Nullable Path report(long runId) {
    try {
      return RunReport.write(journal, runId, dataFolder);
    } catch (IOException | UncheckedIOException e) {
      LOG.error(
          "The report of run {} could not be written; `safecharge report {}` tries again: {}",
          runId,
          runId,
          e.toString());
      return null;
    }
  }
}
