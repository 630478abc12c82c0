package org.safecharge.plan.internal.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;

class NetworkTest {
  private record Party(int id) implements Agent {}

  @Test
  void eachRegionElectsTheCandidateNearestItsMiddle() {
    List<Charger> chargers =
        DoubleStream.of(0, 9, 5, 12)
            .mapToObj(x -> new Charger("c" + x, new Point(x, 0), 0, ChargerModel.disc(1, 1, 1)))
            .toList();
    Network network =
        Network.simulated(PlanRequest.of(Bench.of("row", 1, chargers, List.of()), Problem.FAIR));

    Mail<Network.Elected> heads =
        network.elect(
            network.members(), member -> List.of(Region.square(member.charger().position(), 10)));

    assertThat(network.read(network.members(), heads, (member, inbox) -> inbox.get(0).head()))
        .containsExactly(2, 2, 2, 3);
  }

  @Test
  void eachAgentGetsOnlyItsOwnMessagesAndAllAreCounted() {
    ChargerModel model = ChargerModel.disc(1, 1, 1);
    List<Charger> chargers =
        DoubleStream.of(0, 2, 9)
            .mapToObj(x -> new Charger("c" + x, new Point(x, 0), 0, model))
            .toList();
    Network network =
        Network.simulated(PlanRequest.of(Bench.of("row", 1, chargers, List.of()), Problem.FAIR));
    List<Party> parties = List.of(new Party(0), new Party(1), new Party(2));

    Mail<String> relayed =
        network.round(
            Round.amongChargers(String.class),
            parties,
            network.announce(Integer.class, parties, Party::id),
            (party, heard, outbox) -> outbox.send(2, heard.toString()));

    assertThat(network.read(parties, relayed, (party, inbox) -> inbox.toString()))
        .containsExactly("[]", "[]", "[[1], [0], []]");
    assertThat(network.proposal(new double[3]).counts())
        .isEqualTo(Map.of("rounds", 2L, "messages", 4L, "delayHops", 6L));
  }
}
