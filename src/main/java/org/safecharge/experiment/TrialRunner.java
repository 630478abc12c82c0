package org.safecharge.experiment;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Refit;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.Peak;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/** The steps of one trial. Each does only what the trial's events show to be still missing. */
final class TrialRunner {
  /** How often a plan is made again because measuring its foil raised the model. */
  private static final int MAX_REPLANS = 3;

  /** A survey reads just outside the rim, where the peak is. */
  private static final double SAME_DISTANCE_M = 0.03;

  private final Experiment experiment;
  private final Interlock interlock;
  private final Instruments instruments;
  private final FoilSetter foil;
  private final RunLog log;

  TrialRunner(
      Experiment experiment,
      Interlock interlock,
      Instruments instruments,
      FoilSetter foil,
      RunLog log) {
    this.experiment = experiment;
    this.interlock = interlock;
    this.instruments = instruments;
    this.foil = foil;
    this.log = log;
  }

  void perform(Step step) throws InterruptedException, Refusal, RunFailure {
    Trial trial = log.currentTrial();
    boolean judged = trial.judged().isPresent();
    if (step instanceof Step.MakePlan plan && trial.planned().isEmpty()) {
      plan(trial, plan);
    } else if (step instanceof Step.Apply apply) {
      apply(apply);
    } else if (step instanceof Step.MeasureNodes
        && trial.nodes().size() < trial.bestModel().nodes().size()) {
      measureNodes(trial);
    } else if (step instanceof Step.Sweep sweep && !judged) {
      sweep(trial, sweep);
    } else if (step instanceof Step.Judge && !judged) {
      log.addRaises(interlock);
      log.add(new RunEvent.Judged(log.currentTrial().judge(instruments.meter().uncertainty())));
    }
  }

  private void plan(Trial trial, Step.MakePlan step) throws InterruptedException {
    log.progress("plan", 0, 1);
    SampledUtility utility = utility(trial);
    utility.warning().ifPresent(log::warn);
    Thread runner = Thread.currentThread();
    PlanRequest request =
        PlanRequest.of(safetyModel(trial), step.problem())
            .withEpsilon(step.epsilon())
            .withGains(utility.gains(unusableChargers()))
            .withProgress(runner::isInterrupted);
    Plan plan = Planners.solve(request, trial.began().algorithm());
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    log.add(new RunEvent.Planned(step.problem(), plan));
  }

  private Set<Integer> unusableChargers() {
    Bench bench = interlock.model();
    Set<Integer> unusable = new HashSet<>();
    for (int i = 0; i < bench.chargers().size(); i++) {
      if (LoneCharger.isUnusable(interlock, i)) {
        unusable.add(i);
        log.warn(
            LoneCharger.explain(bench, i)
                + " Its foil cannot be measured, so plans do without it.");
      }
    }
    return unusable;
  }

  /** The trial's model, with whatever readings have added to it since the trial began. */
  private Bench safetyModel(Trial trial) {
    log.addRaises(interlock);
    return log.history().safetyModel().withLimitEmr(trial.began().limitEmr());
  }

  private void apply(Step.Apply step) throws InterruptedException, Refusal, RunFailure {
    for (int replans = 0; ; replans++) {
      Trial trial = log.currentTrial();
      Levels wanted =
          step.levels() != null ? step.levels() : trial.planned().orElseThrow().plan().levels();
      // Nobody should set foil for levels that would be refused anyway.
      Certificate certificate = Exposure.certify(safetyModel(trial), wanted);
      if (certificate.safe()) {
        Reached reached = attenuate(trial, wanted);
        certificate = Exposure.certify(safetyModel(trial), reached.certified);
        if (certificate.safe()) {
          switchOn(trial, reached);
          return;
        }
      }
      Optional<Step.MakePlan> planStep = experiment.planStep();
      if (planStep.isEmpty() || replans == MAX_REPLANS) {
        throw new Refusal(certificate);
      }
      plan(trial, planStep.get());
    }
  }

  /** The most that the attenuators let through, and the best estimate of it. */
  private record Reached(Levels certified, Levels estimated) {}

  private Reached attenuate(Trial trial, Levels wanted)
      throws InterruptedException, Refusal, RunFailure {
    Map<String, RunEvent.FoilMeasured> earlierFoil =
        trial.events().lastByKey(RunEvent.FoilMeasured.class, RunEvent.FoilMeasured::chargerId);
    double[] certified = interlock.roundDown(wanted).toArray();
    double[] estimated = certified.clone();
    for (int i = 0; i < wanted.size(); i++) {
      log.progress("apply", i, wanted.size());
      String id = trial.bestModel().chargers().get(i).id();
      if (wanted.get(i) > 0 && interlock.hasFoil(i)) {
        RunEvent.FoilMeasured earlier = earlierFoil.get(id);
        FoilSetter.Reached reached =
            earlier == null || earlier.certifiedLevel() > wanted.get(i)
                ? foil.set(i, wanted.get(i))
                : foil.restore(i, wanted.get(i), earlier);
        certified[i] = reached.certifiedLevel();
        estimated[i] = reached.level();
      } else if (wanted.get(i) > 0 && certified[i] == 0) {
        log.warn(
            "Charger "
                + id
                + " stayed off: "
                + (interlock.hasAttenuator(i)
                    ? "its attenuator does not go low enough."
                    : "without an attenuator it can only be on or off."));
      }
    }
    return new Reached(Levels.of(certified), Levels.of(estimated));
  }

  private void switchOn(Trial trial, Reached reached) throws Refusal {
    Certificate certificate = interlock.apply(reached.certified, trial.began().limitEmr());
    log.add(new RunEvent.Applied(certificate, reached.estimated));
    warnOfChangedLevels(trial, reached.estimated);
    warnOfExtrapolation(trial.safetyModel(), certificate);
  }

  private void warnOfChangedLevels(Trial before, Levels now) {
    long swept = sweptPoints(before);
    if (sweptPoints(log.currentTrial()) < swept) {
      log.warn(
          String.format(
              "Trial %d has a charger at a higher level since it was resumed, so the sweep points from before that are taken again.",
              before.began().number()));
    } else if (swept > 0 && !before.applied().orElseThrow().estimatedLevels().equals(now)) {
      log.warn(
          String.format(
              "Trial %d had its foil set anew when it was resumed, so the %d sweep points before that were taken at slightly other levels.",
              before.began().number(), swept));
    }
  }

  private static long sweptPoints(Trial trial) {
    return trial.sweep().stream().filter(point -> point.emr() != null).count();
  }

  private void warnOfExtrapolation(Bench bench, Certificate certificate) {
    Optional<Refit> refit = log.history().latestFit();
    if (refit.isEmpty()) {
      log.warn(
          "This run did not refit the model, so its certificates rest on the model it was given.");
      return;
    }
    for (int i = 0; i < bench.chargers().size(); i++) {
      Charger charger = bench.chargers().get(i);
      double nearestSampleM =
          Refitting.fitOf(refit.get(), charger.id()).map(ChargerFit::nearestM).orElse(0.0);
      double peakDistanceM =
          Math.max(
              charger.position().distanceTo(certificate.peak().point()),
              charger.model().keepOutM());
      if (certificate.levels().get(i) > 0 && peakDistanceM < nearestSampleM - SAME_DISTANCE_M) {
        log.warn(
            String.format(
                "The predicted peak lies nearer to %s than any calibration sample (%s m), so the model is extrapolated there.",
                charger.id(), Numbers.toMillimetre(nearestSampleM)));
      }
    }
  }

  private void measureNodes(Trial trial) throws InterruptedException, Refusal {
    log.progress("measure", 0, 1);
    Bench bench = trial.bestModel();
    Levels levels = trial.applied().orElseThrow().estimatedLevels();
    SampledUtility utility = utility(trial);
    Map<String, Observation> heard = instruments.readNodes(bench.nodes());
    for (int n = 0; n < bench.nodes().size(); n++) {
      String id = bench.nodes().get(n).id();
      Observation powerMw = heard.get(id);
      log.add(
          new RunEvent.NodeMeasured(
              id,
              utility.predict(n, levels),
              powerMw == null ? null : bench.utilityPerPower() * powerMw.value()));
      if (powerMw != null && powerMw.censoring() != Censoring.EXACT) {
        log.warn(
            "Node "
                + id
                + " was out of its range in trial "
                + trial.began().number()
                + ", so its measured utility is only a bound.");
      }
    }
  }

  private void sweep(Trial trial, Step.Sweep step)
      throws InterruptedException, Refusal, RunFailure {
    if (trial.sweep().isEmpty()) {
      beginSweep(trial, step);
    }
    List<SweepPoint> points = log.currentTrial().sweep();
    List<Integer> todo =
        IntStream.range(0, points.size())
            .filter(
                i ->
                    points.get(i).emr() == null && points.get(i).role() != SweepPoint.Role.EXCLUDED)
            .boxed()
            .toList();
    instruments.walk(
        points.stream().map(SweepPoint::point).toList(),
        todo,
        i -> log.progress("sweep", i, points.size()),
        (i, emr) -> log.add(new RunEvent.PointSwept(i, emr)));
  }

  private void beginSweep(Trial trial, Step.Sweep step) throws RunFailure {
    Meter meter = instruments.meter();
    RunEvent.Applied applied = trial.applied().orElseThrow();
    Integer failed = trial.began().replanOf();
    List<Point> failedAt =
        failed == null
            ? List.of()
            : log.history().trials().get(failed - 1).raised().orElseThrow().failedAt();
    Bench model = safetyModel(trial);
    SweepRoute route = new SweepRoute(step, model.hasSurvey() ? model : trial.bestModel());
    Peak peak = applied.certificate().peak();
    if (meter.saturatesAt(peak.lower())) {
      log.warn(
          "Meter "
              + meter.id()
              + " saturates under the predicted peak. A point where it does cannot pass.");
    }
    RunEvent.SweepBegan began =
        route.plan(applied.estimatedLevels(), failedAt, meter.uncertainty());
    if (applied.estimatedLevels().anyOn() && route.leavesOut(peak.point())) {
      log.warn(
          "The predicted peak at "
              + peak.point()
              + " m is left out of the sweep, so only the model speaks for it.");
    }
    log.add(began);
  }

  private SampledUtility utility(Trial trial) {
    return new SampledUtility(trial.bestModel(), trial.safetyModel(), log.history().nodeSamples());
  }
}
