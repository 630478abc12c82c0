package org.safecharge.experiment.hold;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.experiment.step.ApplyStep;
import org.safecharge.experiment.step.PlanStep;
import org.safecharge.experiment.step.TrialContext;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.plan.Gains;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/** Chooses a hold's levels and switches them on. All that it knows is in the trial's events. */
final class HoldPlanner {
  /** A smaller gain may be noise, and two plans that are nearly as good would take turns. */
  private static final double MIN_IMPROVEMENT = 0.02;

  /** Everything is off while a prompt waits, so calling someone has to be worth more. */
  private static final double MIN_IMPROVEMENT_FOR_FOIL = 0.05;

  private static final int MAX_ATTEMPTS = 4;

  private final TrialContext context;

  HoldPlanner(TrialContext context) {
    this.context = context;
  }

  /** Has unknown foil taken off the chargers that are not in use, while someone is still there. */
  void learnFoil() throws InterruptedException, Refusal {
    Levels wanted = wanted(context.trial());
    for (int c = 0; c < wanted.size(); c++) {
      if (wanted.get(c) == 0
          && context.foil().known(c).isEmpty()
          && !LoneCharger.isUnusable(context.interlock(), c)) {
        context.foil().strip(c);
      }
    }
  }

  /**
   * Switches on under a fresh certificate. If readings have raised the model too far, it plans
   * again.
   */
  void switchOn(double heldSeconds) throws InterruptedException, Refusal, RunFailure {
    Levels wanted = wanted(context.trial());
    for (int attempt = 1; ; attempt++) {
      Trial trial = context.trial();
      Certificate certificate = Exposure.certify(context.safetyModel(trial), wanted);
      if (certificate.safe()) {
        ApplyStep.Reached reached = ApplyStep.attenuate(context, trial, wanted, true);
        certificate = Exposure.certify(context.safetyModel(trial), reached.certified());
        if (certificate.safe()) {
          Certificate applied =
              context.interlock().apply(reached.certified(), trial.began().limitEmr());
          context
              .log()
              .add(new RunEvent.HoldApplied(heldSeconds, wanted, applied, reached.estimated()));
          warnOfLevels(trial, reached.estimated());
          return;
        }
      }
      if (context.experiment().planStep().isEmpty() || attempt == MAX_ATTEMPTS) {
        throw new Refusal(certificate);
      }
      wanted = planStep().solve(context, trial, utilities(gainsMw(trial))).levels();
    }
  }

  /** Each node's power under the levels in force, going by what was last measured. */
  double[] expectedMw() {
    Trial trial = context.trial();
    double[] expectedMw = Gains.of(gainsMw(trial)).utilities(trial.lastLevels().orElseThrow());
    trial
        .events()
        .last(RunEvent.HoldReplanned.class)
        .ifPresent(
            last ->
                Arrays.setAll(
                    expectedMw, n -> Math.max(0, expectedMw[n] + last.offsetsMw().get(n))));
    return expectedMw;
  }

  /** Measures the gains and records the levels to go on with. It leaves everything off. */
  void replan(double heldSeconds, NodeWatch watch)
      throws InterruptedException, Refusal, RunFailure {
    Trial trial = context.trial();
    double[][] gainsMw = GainMeter.measure(context, trial.began().limitEmr());
    Gains gains = utilities(gainsMw);
    Levels kept = wanted(trial);
    Levels best = planStep().solve(context, trial, gains).levels();
    double bestObjective = gains.objective(planStep().problem(), best);
    double improvement =
        bestObjective > 0 ? 1 - gains.objective(planStep().problem(), kept) / bestObjective : 0;
    boolean changes =
        improvement > (needsFoilChange(best) ? MIN_IMPROVEMENT_FOR_FOIL : MIN_IMPROVEMENT);

    Levels inForce = trial.lastLevels().orElseThrow();
    double[] beforeMw = Gains.of(gainsMw(trial)).utilities(inForce);
    double[] afterMw = Gains.of(gainsMw).utilities(inForce);
    List<Node> nodes = trial.bestModel().nodes();
    context
        .log()
        .add(
            new RunEvent.HoldReplanned(
                heldSeconds,
                watch.departed().stream().map(n -> nodes.get(n).id()).toList(),
                Arrays.stream(gainsMw).map(row -> Arrays.stream(row).boxed().toList()).toList(),
                IntStream.range(0, nodes.size())
                    .mapToObj(n -> watch.offsetMw(n, beforeMw[n], afterMw[n]))
                    .toList(),
                improvement,
                changes,
                changes ? best : kept));
  }

  private static Levels wanted(Trial trial) {
    Levels wanted = trial.applied().orElseThrow().certificate().levels();
    for (RunEvent event : trial.events().list()) {
      if (event instanceof RunEvent.HoldApplied applied) {
        wanted = applied.wanted();
      } else if (event instanceof RunEvent.HoldReplanned replanned) {
        wanted = replanned.chosen();
      }
    }
    return wanted;
  }

  private double[][] gainsMw(Trial trial) {
    Optional<RunEvent.HoldReplanned> last = trial.events().last(RunEvent.HoldReplanned.class);
    Gains sampled = context.utility(trial).gains(Set.of());
    Bench bench = trial.bestModel();
    return table(
        (n, c) ->
            last.map(replanned -> replanned.gainsMw().get(n).get(c))
                .orElse(sampled.get(n, c) / bench.utilityPerPower()));
  }

  /** Chargers that cannot be used give nothing, so that no plan leaves room for them. */
  private Gains utilities(double[][] gainsMw) {
    Interlock interlock = context.interlock();
    double[] utilityPerMw =
        IntStream.range(0, interlock.model().chargers().size())
            .mapToDouble(
                c -> LoneCharger.isUnusable(interlock, c) ? 0 : interlock.model().utilityPerPower())
            .toArray();
    return Gains.of(table((n, c) -> gainsMw[n][c] * utilityPerMw[c]));
  }

  private double[][] table(ToDoubleBiFunction<Integer, Integer> byNodeAndCharger) {
    Bench bench = context.interlock().model();
    return IntStream.range(0, bench.nodes().size())
        .mapToObj(
            n ->
                IntStream.range(0, bench.chargers().size())
                    .mapToDouble(c -> byNodeAndCharger.applyAsDouble(n, c))
                    .toArray())
        .toArray(double[][]::new);
  }

  private boolean needsFoilChange(Levels levels) {
    return IntStream.range(0, levels.size())
        .anyMatch(
            c ->
                levels.get(c) > 0
                    && context.interlock().hasFoil(c)
                    && context.foil().serving(c, levels.get(c)).isEmpty());
  }

  private void warnOfLevels(Trial trial, Levels now) {
    if (!now.anyOn()) {
      context.log().warn("Trial " + trial.began().number() + " was held with every charger off.");
    } else if (trial.judged().isPresent()
        && !now.equals(trial.applied().orElseThrow().estimatedLevels())) {
      context
          .log()
          .warn(
              "The hold of trial "
                  + trial.began().number()
                  + " changed the levels after the sweep. The new ones were certified but not swept, so the verdict does not speak for them.");
    }
  }

  private PlanStep planStep() {
    return context.experiment().planStep().orElseThrow();
  }
}
