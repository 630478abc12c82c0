package org.safecharge.plan.internal.fair;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Sink;
import org.safecharge.plan.internal.scape.ChargerReport;
import org.safecharge.plan.internal.scape.Drr;

/** Algorithms 1 and 2: sub-gradient steps on the dual of min 1/E + σ Σx², led by a sink. */
public final class PrimalDual {
  /** The larger of the paper's two iteration numbers. */
  public static final int ITERATIONS = 3500;

  private PrimalDual() {}

  public static Proposal propose(PlanRequest request) {
    return run(request, ITERATIONS, minUtility -> {});
  }

  /** {@code trace} receives the minimum utility of each iterate, once scaled down to safety. */
  public static Proposal run(PlanRequest request, int iterations, DoubleConsumer trace) {
    Drr drr = Drr.run(request, request.epsilon() / 2);
    Network network = drr.network();
    Mail<ChargerReport> reports =
        network.open(drr.chargers(), (charger, outbox) -> outbox.send(Network.SINK, charger));
    List<DualSink> sink = network.read(Sink.ALONE, reports, (any, heard) -> new DualSink(heard));
    List<DualCharger> chargers = drr.chargers().stream().map(c -> new DualCharger(c.id())).toList();
    Mail<DualCharger.Values> multipliers = Mail.none();
    int done = 0;
    try {
      for (; done < iterations; done++) {
        Mail<Double> pulls = network.round(sink, multipliers, DualSink::sendPulls);
        Mail<DualCharger.Share> shares = network.round(chargers, pulls, DualCharger::sendShare);
        Mail<DualCharger.Values> steps = network.round(sink, shares, DualSink::sendSteps);
        multipliers = network.round(chargers, steps, DualCharger::sendMultipliers);
        trace.accept(sink.get(0).safeMinUtility());
        if (done % 100 == 0) {
          request.progress().report("iteration " + (done + 1) + " of " + iterations);
        }
      }
    } catch (StoppedException e) {
      if (done == 0) {
        throw e;
      }
    }
    network.finishRegardless();
    return drr.proposal(network.levels(chargers, network.open(sink, DualSink::sendSafeLevels)))
        .withCount("iterations", done)
        .endedEarlyIf(done < iterations);
  }
}
