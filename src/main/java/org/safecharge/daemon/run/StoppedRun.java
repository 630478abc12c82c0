package org.safecharge.daemon.run;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.history.Mounting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.bench.NamedCalibration;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.Position;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunHeader;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Verdict;
import org.safecharge.model.Wiring;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.ModelSource;

/** What the journal tells of a run that is to go on. */
public final class StoppedRun {
  private static final String BENCH_FILE_EVENT = "BenchFileNoted";

  private final RunRecord record;
  private final @Nullable Path benchFile;

  /** Stored in the journal under this name, with this field. */
  record BenchFileNoted(String path) {}

  private StoppedRun(RunRecord record, @Nullable Path benchFile) {
    this.record = record;
    this.benchFile = benchFile;
  }

  /** The bench file is read again on resuming, as it may name other files, or a changed port. */
  static void noteBenchFile(Journal journal, long runId, BenchSetup setup) {
    Path file = setup.file();
    if (file != null) {
      journal.append(runId, BENCH_FILE_EVENT, EventJson.write(new BenchFileNoted(file.toString())));
    }
  }

  public static StoppedRun read(Journal journal, long runId) {
    Path benchFile =
        journal.events(runId).stream()
            .filter(event -> event.kind().equals(BENCH_FILE_EVENT))
            .findFirst()
            .map(event -> Path.of(EventJson.read(event, BenchFileNoted.class).path()))
            .orElse(null);
    return new StoppedRun(RunRecord.read(journal, runId), benchFile);
  }

  public RunHeader header() {
    return record.summary().header();
  }

  /** The bench from the given file, or else from where the run first read it. */
  public BenchSetup bench(@Nullable Path givenFile) {
    Path file = givenFile != null ? givenFile : benchFile;
    if (file == null) {
      return BenchFile.parse(header().benchText(), "the bench of run " + record.summary().id());
    }
    return header().simulated() ? BenchFile.read(file) : BenchFile.readWired(file);
  }

  /**
   * The run's own experiment on this bench.
   *
   * @throws BadInputException when what the run has measured does not hold for that bench
   */
  public ExperimentSetup experimentOn(BenchSetup setup, Mode mode) {
    String run = "run " + record.summary().id();
    if (header().simulated() != (mode instanceof Mode.Simulated)
        || (mode instanceof Mode.Simulated simulated && simulated.seed() != header().seed())) {
      throw new BadInputException(
          run
              + " was made on "
              + (header().simulated()
                  ? "the virtual bench with seed " + header().seed()
                  : "a real bench")
              + ", and can go on only there");
    }
    boolean edited = !setup.text().equals(header().benchText());
    if (edited && !sameFloor(setup.bench(), record.history().began().bench())) {
      throw new BadInputException(
          run
              + " cannot go on: the bench's chargers, nodes, meters or limit have changed since it began");
    }
    if (edited && !mounting(setup.wiring()).equals(record.history().began().mounting())) {
      throw new BadInputException(
          run
              + " cannot go on: the bench's height or a positioner's origin has changed since it began, so its readings are of other places");
    }
    if (isRecalibrated(setup)) {
      throw new BadInputException(
          run + " cannot go on: the bench's calibration has changed since it began");
    }
    return ExperimentFile.parse(header().experimentText(), header().experimentName(), setup);
  }

  /** A run that has saved a calibration may have replaced the one that it began with. */
  private boolean isRecalibrated(BenchSetup setup) {
    RunHistory history = record.history();
    return history.saving().isEmpty()
        && history.events().all(RunEvent.Began.class).stream()
            .map(began -> Optional.ofNullable(began.calibration()).map(Baseline::text))
            .anyMatch(then -> !then.equals(setup.calibration().map(NamedCalibration::text)));
  }

  /** Going on would put back a model that the room has since been found to exceed. */
  public void requireModelUnrefuted(Journal journal) {
    for (RunSummary other : journal.runs()) {
      if ((other.verdict() == Verdict.FAIL || other.status() == RunStatus.TRIPPED)
          && isOnTheSameBench(other.header())
          && lastEventId(journal, other) > lastEventId(journal, record.summary())
          && (other.verdict() == Verdict.FAIL || foundUnsafeDrift(journal, other))) {
        throw new BadInputException(
            "run "
                + record.summary().id()
                + " cannot go on: run "
                + other.id()
                + " has since found the room to exceed its model; start a new run");
      }
    }
  }

  /**
   * Going on would also undo a raise that came after the run stopped, in another run or in none.
   */
  public void requireNoLaterRaise(Interlock interlock) {
    RunHistory history = record.history();
    Bench inForce = interlock.model();
    if (interlock.modelSource().kind() == ModelSource.Kind.RAISED
        && !history.events().list().isEmpty()
        && Stream.concat(
                Stream.of(history.safetyModel()),
                history.events().all(RunEvent.ModelContradicted.class).stream()
                    .map(RunEvent.ModelContradicted::envelope))
            .noneMatch(own -> own.withLimit(inForce.limit()).equals(inForce))) {
      throw new BadInputException(
          "run "
              + record.summary().id()
              + " cannot go on: its model would replace "
              + interlock.modelSource().description()
              + "; start a new run");
    }
  }

  private boolean isOnTheSameBench(RunHeader other) {
    return other.benchName().equals(header().benchName())
        && other.simulated() == header().simulated()
        && (!other.simulated() || other.seed() == header().seed());
  }

  private static long lastEventId(Journal journal, RunSummary run) {
    return journal.events(run.id()).stream().mapToLong(Event::id).max().orElse(0);
  }

  private static boolean foundUnsafeDrift(Journal journal, RunSummary run) {
    RunHistory history = RunRecord.read(journal, run.id()).history();
    return history.survey().roomChanged()
        || history.drift().stream().anyMatch(drift -> drift.kind().isUnsafe());
  }

  private static Mounting mounting(Wiring wiring) {
    Map<String, Position> origins = new HashMap<>();
    wiring
        .positioners()
        .forEach(
            (meterId, deviceId) ->
                Drivers.travelOf(Objects.requireNonNull(wiring.devices().get(deviceId)))
                    .ifPresent(travel -> origins.put(meterId, travel.origin())));
    return new Mounting(wiring.heightM(), origins);
  }

  private static boolean sameFloor(Bench now, Bench then) {
    return now.chargers().equals(then.chargers())
        && now.nodes().equals(then.nodes())
        && now.meters().equals(then.meters())
        && now.limit().equals(then.limit())
        && now.emrPerPower() == then.emrPerPower();
  }
}
