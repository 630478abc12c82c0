package org.safecharge.plan.internal.fair;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Round;
import org.safecharge.plan.internal.scape.Drr;

/** Algorithms 1 and 2: sub-gradient steps on the dual of min 1/E + σ Σx², led by a sink. */
public final class PrimalDual {
  /** The larger of the paper's two iteration numbers. */
  private static final int MAX_ITERATIONS = 3500;

  /** The relative duality gap at which the method has converged. */
  private static final double GAP = 1e-4;

  private PrimalDual() {}

  /** Runs until it has converged. */
  public static Proposal run(Network network) {
    return run(network, MAX_ITERATIONS, GAP, minUtility -> {});
  }

  /**
   * Takes exactly this many steps. {@code trace} receives the minimum utility of each iterate, once
   * scaled down to safety.
   */
  public static Proposal run(PlanRequest request, int iterations, DoubleConsumer trace) {
    return run(Network.simulated(request), iterations, Double.NEGATIVE_INFINITY, trace);
  }

  private static Proposal run(Network network, int iterations, double gap, DoubleConsumer trace) {
    Drr drr = Drr.run(network, network.terms().epsilon() / 2);
    List<DualSink> sink =
        network.read(network.sink(), drr.reportToSink(), (any, heard) -> new DualSink(heard, gap));
    List<DualCharger> chargers = drr.chargers().stream().map(c -> new DualCharger(c.id())).toList();
    Mail<DualCharger.Multipliers> multipliers = Mail.none();
    int done = 0;
    boolean converged = false;
    boolean stopped = false;
    try {
      for (; done < iterations && !converged; done++) {
        Mail<Double> pulls =
            network.round(Round.fromSink(Double.class), sink, multipliers, DualSink::sendPulls);
        Mail<DualCharger.Share> shares =
            network.round(
                Round.toSink(DualCharger.Share.class), chargers, pulls, DualCharger::sendShare);
        Mail<DualCharger.Steps> steps =
            network.round(
                Round.fromSink(DualCharger.Steps.class), sink, shares, DualSink::sendSteps);
        multipliers =
            network.round(
                Round.toSink(DualCharger.Multipliers.class),
                chargers,
                steps,
                DualCharger::sendMultipliers);
        converged = chargers.stream().allMatch(DualCharger::hasConverged);
        sink.forEach(own -> trace.accept(own.safeMinUtility()));
        if (done % 100 == 0) {
          network.progress().report("iteration " + (done + 1) + " of at most " + iterations);
        }
      }
    } catch (StoppedException e) {
      if (done == 0) {
        throw e;
      }
      stopped = true;
    }
    network.finishRegardless();
    Mail<Double> levels =
        network.open(Round.fromSink(Double.class), sink, DualSink::sendSafeLevels);
    Proposal proposal = drr.proposal(network.levels(levels)).withCount("iterations", done);
    return converged || stopped
        ? proposal.endedEarlyIf(stopped)
        : proposal.withNote("Primal-dual had not converged after " + done + " iterations.");
  }
}
