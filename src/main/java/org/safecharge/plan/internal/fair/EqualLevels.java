package org.safecharge.plan.internal.fair;

import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.Repair;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Round;

/**
 * The paper's baseline, adjusting factor controlling (AFC): one level for every charger, as high as
 * the limit lets it be.
 */
public final class EqualLevels {
  private EqualLevels() {}

  public static Proposal run(Network network) {
    // Two rounds are over at once, and so there is nothing to stop.
    network.finishRegardless();
    Mail<Charger> reports =
        network.open(
            Round.toSink(Charger.class),
            network.members(),
            (member, outbox) -> outbox.send(Network.SINK, member.charger()));
    Mail<Double> levels =
        network.round(
            Round.fromSink(Double.class),
            network.sink(),
            reports,
            (sink, chargers, outbox) -> {
              double level = level(network.terms().bench(chargers));
              IntStream.range(0, chargers.size()).forEach(id -> outbox.send(id, level));
            });
    return network.proposal(network.levels(levels));
  }

  private static double level(Bench bench) {
    Certificate full = Exposure.certify(bench, Levels.all(bench.chargers().size(), 1));
    return full.safe() ? 1 : Repair.PROVEN_SHARE * bench.limit().allowedEmr() / full.peak().upper();
  }
}
