package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Region;
import org.safecharge.plan.internal.agents.Round;

/** Chargers sorted into squares from the origin, each with an elected head that represents it. */
public final class Squares {
  /** A square's head, with what its chargers told it. */
  public record Head(int id, Region square, List<ChargerReport> members) implements Agent {}

  /** How a zone's head finds the levels of its chargers. */
  @FunctionalInterface
  public interface Planner {
    Map<Integer, Double> levels(Region zone, List<ChargerReport> chargers);
  }

  /** A square's chargers, sent once to a head however many of their zones it leads. */
  private record ZoneReport(int sender, List<ChargerReport> chargers, List<ZonePart> parts) {}

  private record ZonePart(Region zone, List<Integer> chargers) {}

  /** For each charger, its levels summed over the zones that the sender leads. */
  private record Answer(List<Order> orders) {}

  private record Order(int charger, double level) {}

  private static final Round<Double> LEVELS = Round.amongChargers(Double.class);

  private final Network network;
  private final List<Head> heads;

  /** Elects the heads, and has every charger report to its own. */
  public Squares(Drr drr, double sideM) {
    network = drr.network();
    List<ChargerReport> chargers = drr.chargers();
    Mail<ChargerReport> reports =
        network.round(
            Round.amongChargers(ChargerReport.class),
            chargers,
            network.elect(chargers, charger -> List.of(Region.square(charger.position(), sideM))),
            (charger, elected, outbox) -> outbox.send(elected.get(0).head(), charger));
    heads =
        network
            .read(
                chargers,
                reports,
                (charger, members) ->
                    new Head(charger.id(), Region.square(charger.position(), sideM), members))
            .stream()
            .filter(head -> !head.members().isEmpty())
            .toList();
  }

  /** The heads among this process's agents. */
  public List<Head> heads() {
    return heads;
  }

  /** Each head sets its own square's levels. */
  double[] planAlone(Function<Head, Map<Integer, Double>> planner) {
    return network.levels(
        network.open(LEVELS, heads, (head, outbox) -> planner.apply(head).forEach(outbox::send)));
  }

  /**
   * Square heads send their chargers to the elected heads of the zones that they fall in, and give
   * each charger the sum of the levels that come back, over {@code divisor}.
   *
   * @param zoning how a head sorts its chargers into zones, given its orders
   * @param planners makes a planner for each zone head
   */
  public <I> double[] planInZones(
      Mail<I> orders,
      BiFunction<Head, List<I>, Map<Region, List<ChargerReport>>> zoning,
      Supplier<Planner> planners,
      double divisor) {
    List<Zoned> zoned =
        network.read(heads, orders, (head, inbox) -> new Zoned(head, zoning.apply(head, inbox)));
    Mail<ZoneReport> zoneReports =
        network.round(
            Round.amongChargers(ZoneReport.class),
            zoned,
            network.elect(zoned, head -> head.zones().keySet()),
            Zoned::report);
    Mail<Answer> answers =
        network.round(
            Round.amongChargers(Answer.class),
            heads,
            zoneReports,
            (head, inbox, outbox) -> answer(inbox, planners.get(), outbox));
    return network.levels(
        network.round(
            LEVELS,
            heads,
            answers,
            (head, inbox, outbox) ->
                inbox.stream()
                    .flatMap(answer -> answer.orders().stream())
                    .collect(
                        Collectors.groupingBy(
                            Order::charger, Collectors.summingDouble(Order::level)))
                    .forEach((charger, sum) -> outbox.send(charger, Math.min(1, sum / divisor)))));
  }

  private record Zoned(Head head, Map<Region, List<ChargerReport>> zones) implements Agent {
    @Override
    public int id() {
      return head.id();
    }

    void report(List<Network.Elected> elections, Network.Outbox<ZoneReport> outbox) {
      Map<Integer, List<ZonePart>> byHead = new TreeMap<>();
      for (Network.Elected elected : elections) {
        List<Integer> ids =
            zones.getOrDefault(elected.region(), List.of()).stream()
                .map(ChargerReport::id)
                .toList();
        byHead
            .computeIfAbsent(elected.head(), id -> new ArrayList<>())
            .add(new ZonePart(elected.region(), ids));
      }
      byHead.forEach(
          (receiver, parts) -> outbox.send(receiver, new ZoneReport(id(), head.members(), parts)));
    }
  }

  private static void answer(
      List<ZoneReport> inbox, Planner planner, Network.Outbox<Answer> outbox) {
    Map<Region, List<ChargerReport>> zones = new LinkedHashMap<>();
    for (ZoneReport report : inbox) {
      Map<Integer, ChargerReport> byId =
          report.chargers().stream().collect(Collectors.toMap(ChargerReport::id, c -> c));
      for (ZonePart part : report.parts()) {
        List<ChargerReport> zone = zones.computeIfAbsent(part.zone(), key -> new ArrayList<>());
        part.chargers().stream().map(byId::get).forEach(zone::add);
      }
    }
    Map<Integer, Double> sums = new HashMap<>();
    zones.forEach(
        (zone, chargers) ->
            planner
                .levels(zone, chargers)
                .forEach((id, level) -> sums.merge(id, level, Double::sum)));
    for (ZoneReport report : inbox) {
      outbox.send(
          report.sender(),
          new Answer(
              report.chargers().stream()
                  .map(c -> new Order(c.id(), sums.getOrDefault(c.id(), 0.0)))
                  .toList()));
    }
  }
}
