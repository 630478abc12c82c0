package org.safecharge.plan.internal.scape;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.safecharge.model.Point;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;

/** Chargers sorted into squares from the origin, each with an elected head that represents it. */
public final class Squares {
  /** A square's or a larger grid's place. */
  public record Place(long column, long row) {
    public static Place of(Point point, double sideM) {
      return new Place((long) Math.floor(point.x() / sideM), (long) Math.floor(point.y() / sideM));
    }
  }

  /** A square's head, with what its chargers told it. */
  public record Head(int id, Place square, List<ChargerReport> members) implements Agent {}

  /** How a zone's head finds the levels of its chargers. */
  @FunctionalInterface
  public interface Planner<K> {
    Map<Integer, Double> levels(K zone, List<ChargerReport> chargers);
  }

  private record ZoneReport<K>(int sender, K zone, List<ChargerReport> chargers) {}

  private record Order(int charger, double level) {}

  private final Network network;
  private final List<ChargerReport> chargers;
  private final List<Head> heads;

  /** Elects the heads, and has every charger report to its own. */
  public Squares(Drr drr, double sideM) {
    network = drr.network();
    chargers = drr.chargers();
    Mail<ChargerReport> reports =
        network.round(
            chargers,
            network.elect(chargers, charger -> List.of(Place.of(charger.position(), sideM))),
            (charger, elected, outbox) -> outbox.send(elected.get(0).head(), charger));
    heads =
        network
            .read(
                chargers,
                reports,
                (charger, members) ->
                    new Head(charger.id(), Place.of(charger.position(), sideM), members))
            .stream()
            .filter(head -> !head.members().isEmpty())
            .toList();
  }

  public List<Head> heads() {
    return heads;
  }

  /** Each head sets its own square's levels. */
  double[] planAlone(Function<Head, Map<Integer, Double>> planner) {
    return receivedLevels(
        network.open(heads, (head, outbox) -> planner.apply(head).forEach(outbox::send)));
  }

  /**
   * Square heads send their chargers to the elected heads of the zones that they fall in, and give
   * each charger the sum of the levels that come back, over {@code divisor}.
   *
   * @param zoning how a head sorts its chargers into zones, given its orders
   * @param planners makes a planner for each zone head
   */
  public <I, K> double[] planInZones(
      Mail<I> orders,
      BiFunction<Head, List<I>, Map<K, List<ChargerReport>>> zoning,
      Supplier<Planner<K>> planners,
      double divisor) {
    List<Zoned<K>> zoned =
        network.read(
            heads, orders, (head, inbox) -> new Zoned<>(head.id(), zoning.apply(head, inbox)));
    Mail<ZoneReport<K>> zoneReports =
        network.round(zoned, network.elect(zoned, head -> head.zones().keySet()), Zoned::report);
    Mail<List<Order>> answers =
        network.round(
            heads, zoneReports, (head, inbox, outbox) -> answer(inbox, planners.get(), outbox));
    return receivedLevels(
        network.round(
            heads,
            answers,
            (head, inbox, outbox) ->
                inbox.stream()
                    .flatMap(List::stream)
                    .collect(
                        Collectors.groupingBy(
                            Order::charger, Collectors.summingDouble(Order::level)))
                    .forEach((charger, sum) -> outbox.send(charger, Math.min(1, sum / divisor)))));
  }

  private record Zoned<K>(int id, Map<K, List<ChargerReport>> zones) implements Agent {
    void report(List<Network.Elected<K>> elections, Network.Outbox<ZoneReport<K>> outbox) {
      for (Network.Elected<K> elected : elections) {
        K zone = elected.group();
        outbox.send(
            elected.head(), new ZoneReport<>(id, zone, zones.getOrDefault(zone, List.of())));
      }
    }
  }

  private static <K> void answer(
      List<ZoneReport<K>> inbox, Planner<K> planner, Network.Outbox<List<Order>> outbox) {
    inbox.stream()
        .collect(Collectors.groupingBy(ZoneReport::zone, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (zone, zoneReports) -> {
              Map<Integer, Double> levels =
                  planner.levels(
                      zone, zoneReports.stream().flatMap(p -> p.chargers().stream()).toList());
              for (ZoneReport<K> zoneReport : zoneReports) {
                outbox.send(
                    zoneReport.sender(),
                    zoneReport.chargers().stream()
                        .map(c -> new Order(c.id(), levels.getOrDefault(c.id(), 0.0)))
                        .toList());
              }
            });
  }

  private double[] receivedLevels(Mail<Double> levels) {
    return network.levels(chargers, levels);
  }
}
