package org.safecharge.plan.internal.fair;

import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.Repair;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Sink;

/**
 * The paper's baseline, adjusting factor controlling (AFC): one level for every charger, as high as
 * the limit lets it be.
 */
public final class EqualLevels {
  private record Member(int id, Charger charger) implements Agent {}

  private EqualLevels() {}

  public static Proposal propose(PlanRequest request) {
    Bench bench = request.bench();
    // Two rounds are over at once, and so there is nothing to stop.
    Network network = new Network(bench, Progress.NONE);
    List<Member> members =
        IntStream.range(0, bench.chargers().size())
            .mapToObj(id -> new Member(id, bench.chargers().get(id)))
            .toList();
    Mail<Member> reports =
        network.open(members, (member, outbox) -> outbox.send(Network.SINK, member));
    Mail<Double> levels =
        network.round(
            Sink.ALONE,
            reports,
            (sink, heard, outbox) -> {
              double level =
                  level(bench.withChargers(heard.stream().map(Member::charger).toList()));
              heard.forEach(member -> outbox.send(member.id(), level));
            });
    return network.proposal(network.levels(members, levels));
  }

  private static double level(Bench bench) {
    Certificate full = Exposure.certify(bench, Levels.all(bench.chargers().size(), 1));
    return full.safe() ? 1 : Repair.PROVEN_SHARE * bench.limit().allowedEmr() / full.peak().upper();
  }
}
