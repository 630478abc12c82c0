package org.safecharge.experiment.hold;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.measure.NodeAverager;
import org.safecharge.experiment.step.TrialContext;
import org.safecharge.model.Censoring;
import org.safecharge.model.Node;
import org.safecharge.safety.Refusal;

/**
 * One hold, from its start or from where it was paused. No interval's work depends on those before.
 */
final class HoldLoop {
  private static final double MJ_PER_J = 1000;
  private static final double MIN_SECONDS = 0.01;

  private final HoldStep step;
  private final TrialContext context;
  private final HoldPlanner planner;
  private final int trialNumber;
  private final List<Node> nodes;
  private final double[] energyJ;
  private double heldSeconds;

  HoldLoop(HoldStep step, TrialContext context) {
    this.step = step;
    this.context = context;
    planner = new HoldPlanner(context);
    trialNumber = context.trial().began().number();
    nodes = context.interlock().model().nodes();
    energyJ = new double[nodes.size()];
    Optional<HoldInterval> last = context.log().lastInterval();
    if (last.isPresent()) {
      heldSeconds = last.get().heldSeconds();
      Arrays.setAll(energyJ, n -> last.get().nodes().get(n).energyJ());
    }
  }

  void run() throws InterruptedException, Refusal, RunFailure {
    if (context.trial().isHeld()) {
      context
          .log()
          .warn(
              String.format(
                  "The hold of trial %d was broken off after %d s, and resumed later. commands.csv lists any trip.",
                  trialNumber, Math.round(heldSeconds)));
    }
    if (step.tolerance() != null) {
      planner.learnFoil();
    }
    while (!isOver()) {
      planner.switchOn(heldSeconds);
      context.instruments().parkMeter();
      Optional<NodeWatch> departure = holdUntilDeparture();
      if (departure.isPresent()) {
        planner.replan(heldSeconds, departure.get());
      }
    }
    Map<String, Double> totals = new LinkedHashMap<>();
    IntStream.range(0, nodes.size()).forEach(n -> totals.put(nodes.get(n).id(), energyJ[n]));
    context.log().add(new RunEvent.HoldEnded(heldSeconds, totals));
  }

  /** Empty when the hold's time is up first. */
  private Optional<NodeWatch> holdUntilDeparture() throws InterruptedException, Refusal {
    double[] expectedMw = planner.expectedMw();
    NodeWatch watch =
        new NodeWatch(
            expectedMw, Objects.requireNonNullElse(step.tolerance(), Double.POSITIVE_INFINITY));
    double earliestSeconds =
        NodeWatch.earliestReplanSeconds(
            context.trial().events().all(RunEvent.HoldReplanned.class).stream()
                .map(RunEvent.HoldReplanned::heldSeconds)
                .toList(),
            seconds(step.interval()));
    try (NodeAverager averager = context.instruments().nodes().average()) {
      while (!isOver()) {
        context
            .log()
            .progress(
                "hold",
                (int) (heldSeconds / seconds(step.interval())),
                (int) Math.ceil(seconds(step.length()) / seconds(step.interval())));
        watch.note(logInterval(averager, expectedMw));
        context.interlock().confirm();
        context.log().addRaises(context.interlock());
        if (step.tolerance() != null
            && !isOver()
            && heldSeconds >= earliestSeconds
            && !watch.departed().isEmpty()) {
          return Optional.of(watch);
        }
      }
    }
    return Optional.empty();
  }

  private HoldInterval logInterval(NodeAverager averager, double[] expectedMw)
      throws InterruptedException, Refusal {
    double wantedSeconds = Math.min(seconds(step.interval()), seconds(step.length()) - heldSeconds);
    try {
      averager.await(Duration.ofNanos(Math.round(1e9 * wantedSeconds)));
    } catch (InterruptedException | Refusal cutShort) {
      // The nodes did receive this part, and a resumed hold must not serve it twice.
      log(averager.take(), expectedMw);
      throw cutShort;
    }
    return log(averager.take(), expectedMw);
  }

  private HoldInterval log(NodeAverager.Span span, double[] expectedMw) {
    double spanSeconds = seconds(span.length());
    heldSeconds += spanSeconds;
    List<HoldInterval.NodePower> powers = new ArrayList<>();
    for (int n = 0; n < nodes.size(); n++) {
      Observation powerMw = span.powerMw().get(nodes.get(n).id());
      if (powerMw != null && powerMw.censoring() != Censoring.AT_MOST) {
        energyJ[n] += powerMw.value() * spanSeconds / MJ_PER_J;
      }
      powers.add(new HoldInterval.NodePower(nodes.get(n).id(), powerMw, expectedMw[n], energyJ[n]));
    }
    HoldInterval interval = new HoldInterval(trialNumber, heldSeconds, spanSeconds, powers);
    if (spanSeconds > 0) {
      context.log().add(interval);
    }
    return interval;
  }

  private boolean isOver() {
    return seconds(step.length()) - heldSeconds < MIN_SECONDS;
  }

  private static double seconds(Duration span) {
    return span.toNanos() / 1e9;
  }
}
