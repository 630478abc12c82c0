package org.safecharge.experiment.step;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.safety.Refusal;

/**
 * {@code apply}: set the foil and switch on.
 *
 * @param levels given outright; null applies the plan
 */
public record ApplyStep(@Nullable Levels levels) implements TrialStep {
  /** How often a plan is made again because measuring its foil raised the model. */
  private static final int MAX_REPLANS = 3;

  /** A survey reads just outside the rim, where the peak is. */
  private static final double SAME_DISTANCE_M = 0.03;

  @Override
  public void perform(TrialContext context) throws InterruptedException, Refusal, RunFailure {
    if (context.trial().isHeld()) {
      // The resumed hold switches on its own levels, which may no longer be these.
      return;
    }
    for (int replans = 0; ; replans++) {
      Trial trial = context.trial();
      Levels wanted = levels != null ? levels : trial.planned().orElseThrow().plan().levels();
      // Nobody should set foil for levels that would be refused anyway.
      Certificate certificate = Exposure.certify(context.safetyModel(trial), wanted);
      if (certificate.safe()) {
        Reached reached = attenuate(context, trial, wanted, false);
        certificate = Exposure.certify(context.safetyModel(trial), reached.certified);
        if (certificate.safe()) {
          switchOn(context, trial, reached);
          return;
        }
      }
      Optional<PlanStep> planStep = context.experiment().planStep();
      if (planStep.isEmpty() || replans == MAX_REPLANS) {
        throw new Refusal(certificate);
      }
      planStep.get().plan(context, trial);
    }
  }

  /** The most that the attenuators let through, and the best estimate of it. */
  public record Reached(Levels certified, Levels estimated) {}

  /**
   * Has the foil set for these levels.
   *
   * @param keepFoil ask nobody about foil that this run has already brought near its level
   */
  public static Reached attenuate(
      TrialContext context, Trial trial, Levels wanted, boolean keepFoil)
      throws InterruptedException, Refusal, RunFailure {
    Map<String, RunEvent.FoilMeasured> earlierFoil =
        trial.events().lastByKey(RunEvent.FoilMeasured.class, RunEvent.FoilMeasured::chargerId);
    double[] certified = context.interlock().roundDown(wanted).toArray();
    double[] estimated = certified.clone();
    for (int i = 0; i < wanted.size(); i++) {
      context.log().progress("apply", i, wanted.size());
      String id = trial.bestModel().chargers().get(i).id();
      if (wanted.get(i) > 0 && context.interlock().hasFoil(i)) {
        RunEvent.FoilMeasured earlier = earlierFoil.get(id);
        Optional<FoilSetter.Reached> kept =
            keepFoil ? context.foil().serving(i, wanted.get(i)) : Optional.empty();
        FoilSetter.Reached reached;
        if (kept.isPresent()) {
          reached = kept.get();
        } else if (earlier == null
            || earlier.certifiedLevel() > wanted.get(i)
            || (keepFoil && !FoilSetter.serves(earlier.certifiedLevel(), wanted.get(i)))) {
          reached = context.foil().set(i, wanted.get(i));
        } else {
          reached = context.foil().restore(i, wanted.get(i), earlier);
        }
        certified[i] = reached.certifiedLevel();
        estimated[i] = reached.level();
      } else if (wanted.get(i) > 0 && certified[i] == 0) {
        context.warn(
            "Charger "
                + id
                + " stayed off: "
                + (context.interlock().hasAttenuator(i)
                    ? "its attenuator does not go low enough."
                    : "without an attenuator it can only be on or off."));
      }
    }
    return new Reached(Levels.of(certified), Levels.of(estimated));
  }

  private static void switchOn(TrialContext context, Trial trial, Reached reached) throws Refusal {
    Certificate certificate =
        context.interlock().apply(reached.certified, trial.began().limitEmr());
    context.log().add(new RunEvent.Applied(certificate, reached.estimated));
    warnOfChangedLevels(context, trial, reached.estimated);
    warnOfExtrapolation(context, trial.safetyModel(), certificate);
  }

  private static void warnOfChangedLevels(TrialContext context, Trial before, Levels now) {
    long swept = sweptPoints(before);
    if (sweptPoints(context.trial()) < swept) {
      context.warn(
          String.format(
              "Trial %d has a charger at a higher level since it was resumed, so the sweep points from before that are taken again.",
              before.began().number()));
    } else if (swept > 0 && !before.applied().orElseThrow().estimatedLevels().equals(now)) {
      context.warn(
          String.format(
              "Trial %d had its foil set anew when it was resumed, so the %d sweep points before that were taken at slightly other levels.",
              before.began().number(), swept));
    }
  }

  private static long sweptPoints(Trial trial) {
    return trial.sweep().stream().filter(point -> point.emr() != null).count();
  }

  private static void warnOfExtrapolation(
      TrialContext context, Bench bench, Certificate certificate) {
    Optional<Refit> refit = context.log().history().latestFit();
    if (refit.isEmpty()) {
      context.warn(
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
        context.warn(
            String.format(
                "The predicted peak lies nearer to %s than any calibration sample (%s m), so the model is extrapolated there.",
                charger.id(), Numbers.toMillimetre(nearestSampleM)));
      }
    }
  }
}
