package org.safecharge.experiment;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Mounting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.experiment.measure.Rig;
import org.safecharge.experiment.step.Experiment;
import org.safecharge.experiment.step.JudgeStep;
import org.safecharge.experiment.step.PreparationContext;
import org.safecharge.experiment.step.PreparationStep;
import org.safecharge.experiment.step.TrialContext;
import org.safecharge.experiment.step.TrialStep;
import org.safecharge.journal.Journal;
import org.safecharge.journal.JournalException;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.Verdict;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.ModelSource;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.Trip;

/**
 * Takes one run through its steps, and leaves everything off however it ends. An interrupt of its
 * thread stops it; a runner given the events of a stopped run goes on from there.
 */
public final class ExperimentRunner {
  private final Experiment experiment;
  private final Interlock interlock;
  private final Instruments instruments;
  private final Mounting mounting;
  private final RunLog log;
  private final PreparationContext preparation;
  private final TrialSchedule schedule;
  private final TrialContext trialContext;

  /**
   * How a run ended.
   *
   * @param status {@code INTERRUPTED} when its thread was; the caller knows why
   * @param awaitsReset the experiment asked to refit and plan again after this trip: resume the run
   *     once a person has reset it
   */
  public record Ending(
      RunStatus status, @Nullable String reason, @Nullable Verdict verdict, boolean awaitsReset) {
    public Ending(RunStatus status, @Nullable String reason, @Nullable Verdict verdict) {
      this(status, reason, verdict, false);
    }
  }

  public ExperimentRunner(
      Experiment experiment,
      Rig rig,
      Journal journal,
      long runId,
      List<RunEvent> earlierEvents,
      RunListener listener) {
    this.experiment = experiment;
    this.interlock = rig.interlock();
    this.mounting = rig.mounting();
    this.log = new RunLog(journal, runId, earlierEvents, listener);
    String meterId = experiment.meterId();
    this.instruments =
        new Instruments(
            rig,
            experiment.sampling(),
            meterId == null ? null : interlock.model().meter(meterId).orElseThrow(),
            () -> log.addRaises(interlock));
    FoilSetter foil = new FoilSetter(rig, instruments, log);
    this.preparation = PreparationContext.of(experiment, rig, instruments, foil, log);
    this.schedule = new TrialSchedule(experiment);
    this.trialContext =
        new TrialContext(experiment, interlock, instruments, foil, rig.agents(), log);
  }

  /**
   * Checks that some charger may be on.
   *
   * @throws BadInputException when the experiment could never switch anything on
   */
  public static void requireFeasible(Interlock interlock) {
    Bench bench = interlock.model();
    if (IntStream.range(0, bench.chargers().size())
        .noneMatch(i -> LoneCharger.highestLevel(interlock, i).anyOn())) {
      throw new BadInputException(
          "no charger of bench "
              + bench.name()
              + " can be switched on. "
              + LoneCharger.explain(bench, 0));
    }
  }

  public Ending run() {
    RunStatus status = RunStatus.COMPLETED;
    String reason = null;
    try {
      performSteps();
    } catch (InterruptedException e) {
      status = RunStatus.INTERRUPTED;
    } catch (Refusal | RunFailure | JournalException | BadInputException e) {
      status = RunStatus.FAILED;
      reason = e.getMessage();
    } finally {
      interlock.switchOff();
      // Nobody watches the foil between runs.
      interlock.forgetFoil();
      interlock.modelWatch().setCarried(null);
    }
    try {
      log.addRaises(interlock);
      instruments.nodes().warnings().forEach(log::warn);
      recordExcessesAfterTrip();
    } catch (JournalException e) {
      status = RunStatus.FAILED;
      reason = e.getMessage();
    }
    Trip trip = interlock.status().trip();
    if (trip != null && (status != RunStatus.COMPLETED || trip.cause() != Trip.Cause.STOP)) {
      status = RunStatus.TRIPPED;
      // A step may have added what it knows of the cause.
      reason = reason != null && reason.startsWith(trip.reason()) ? reason : trip.reason();
    }
    Verdict verdict = log.isEmpty() ? null : log.history().verdict().orElse(null);
    if (trip != null && trip.cause() == Trip.Cause.MODEL_EXCEEDED && verdict == Verdict.FAIL) {
      return new Ending(status, reason, verdict, schedule.replans(log.history().trials()));
    }
    if (trip == null || trip.reading() == null) {
      return new Ending(status, reason, verdict);
    }
    if (log.isEmpty()) {
      return new Ending(status, reason, Verdict.FAIL);
    }
    recordExcess(trip.reading());
    return new Ending(status, reason, Verdict.FAIL, schedule.replans(log.history().trials()));
  }

  /** The first cause of a trip stands, but a high reading just after it still fails the run. */
  private void recordExcessesAfterTrip() {
    Trip trip = interlock.status().trip();
    if (trip != null
        && trip.reading() == null
        && trip.cause() != Trip.Cause.JOURNAL
        && !log.isEmpty()) {
      interlock.awaitTripRecord();
      log.unrecordedExcesses().forEach(this::recordExcess);
    }
  }

  private void performSteps() throws InterruptedException, Refusal, RunFailure {
    interlock.switchOff();
    // What was raised before this run is no finding of its own.
    interlock.modelWatch().claimRaises();
    if (log.isEmpty()) {
      log.add(
          new RunEvent.Began(
              interlock.model(),
              schedule.plannedTrials(),
              experiment.steps().contains(new JudgeStep()),
              experiment.calibration(),
              mounting));
      ModelSource source = interlock.modelSource();
      if (source.kind() != ModelSource.Kind.BENCH_FILE) {
        log.warn(
            "This run did not start from the bench file's model, but from "
                + source.description()
                + ".");
      }
    } else {
      log.unrecordedExcesses().forEach(this::recordExcess);
    }
    interlock.leaseWarnings().forEach(log::warn);
    interlock.forgetFoil();
    log.adoptModel(interlock, ModelSource.Kind.RUN);
    requireNoUnexplainedExcess();
    instruments.homeMeter(log);
    if (log.history().trials().isEmpty()) {
      prepare();
    } else if (!log.currentTrial().isOver()) {
      finishTrial();
    }
    while (beginNextTrial()) {
      finishTrial();
    }
  }

  private void requireNoUnexplainedExcess() throws RunFailure {
    RunHistory history = log.history();
    int explained =
        history.trials().stream()
            .filter(Trial::explainsItsExcesses)
            .mapToInt(trial -> trial.events().all(RunEvent.LimitExceeded.class).size())
            .sum();
    if (history.events().all(RunEvent.LimitExceeded.class).size() > explained) {
      throw new RunFailure(
          "a reading was over the limit under other levels than a trial's, and going on would repeat that state."
              + " Find the cause, correct the bench file's model or keepOut, and start a new run");
    }
  }

  /** Returns only if the model may be relied on. */
  private void prepare() throws InterruptedException, Refusal, RunFailure {
    preparation.carrier().putBack();
    for (PreparationStep step : experiment.preparation()) {
      step.perform(preparation);
    }
    preparation.drift().requireCovered();
  }

  private boolean beginNextTrial() throws Refusal, RunFailure {
    List<Trial> earlier = log.history().trials();
    Optional<RunEvent.TrialBegan> next = schedule.next(earlier);
    if (!earlier.isEmpty()) {
      // Also when nothing follows, since the daemon keeps the model for whatever it does next.
      coverFailure(earlier.get(earlier.size() - 1));
    }
    next.ifPresent(log::add);
    return next.isPresent();
  }

  private void coverFailure(Trial trial) throws Refusal, RunFailure {
    if (trial.verdict() == Verdict.FAIL && trial.raised().isEmpty()) {
      log.add(new ModelRaiser(trial, log.history().safetyModel()).raise());
      log.adoptModel(interlock, ModelSource.Kind.RAISED);
    }
  }

  private void finishTrial() throws InterruptedException, Refusal, RunFailure {
    for (TrialStep step : experiment.trialSteps()) {
      step.perform(trialContext);
    }
    interlock.switchOff();
    log.addRaises(interlock);
    log.add(new RunEvent.TrialEnded());
    // The next trial may have a lower limit, which this one's fading field must not trip.
    instruments.settle();
    // A trip at the very end belongs to this trial, and not to the next.
    Trip trip = interlock.status().trip();
    if (trip != null && trip.reading() != null) {
      throw new Refusal(trip.reason());
    }
  }

  private void recordExcess(Reading reading) {
    Point position = reading.position();
    if (position == null) {
      position =
          reading.sourceId().equals(experiment.meterId())
              ? instruments.meterPosition()
              : interlock.model().meter(reading.sourceId()).map(Meter::position).orElse(null);
    }
    log.add(
        new RunEvent.LimitExceeded(
            reading.sourceId(),
            position,
            reading.value(),
            reading.censoring() == Censoring.AT_LEAST,
            reading.sourceId().equals(experiment.meterId()) && instruments.meterPosition() != null
                ? instruments.meterHeightM()
                : null));
  }
}
