package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Region;

/**
 * The variant that ends Section VI, with no sink and no heads. Chargers pass reports on to their
 * neighbours until nothing is new. Each then picks the policy and solves its own m-grid.
 *
 * <p>Groups that cannot hear one another share no constraint, so each may pick its own policy.
 */
public final class SinklessScape {
  /** Every charger ends up holding every report of its group. */
  private static final int MAX_CHARGERS = 2000;

  private record News(List<ChargerReport> reports) {}

  private static final class Relay implements Agent {
    private final int id;
    private final Map<Integer, ChargerReport> known = new TreeMap<>();
    private List<ChargerReport> fresh;

    Relay(ChargerReport own) {
      id = own.id();
      known.put(id, own);
      fresh = List.of(own);
    }

    @Override
    public int id() {
      return id;
    }

    /** Returns whether any of it was new. */
    boolean hear(List<News> inbox) {
      fresh = new ArrayList<>();
      for (News news : inbox) {
        for (ChargerReport report : news.reports()) {
          if (known.putIfAbsent(report.id(), report) == null) {
            fresh.add(report);
          }
        }
      }
      return !fresh.isEmpty();
    }
  }

  private SinklessScape() {}

  public static Proposal run(Network network) {
    if (network.size() > MAX_CHARGERS) {
      throw new BadInputException(
          "scape-no-sink takes at most " + MAX_CHARGERS + " chargers; use 'scape' or 'default'");
    }
    Drr drr = Drr.run(network, network.terms().epsilon() / 2);
    List<Relay> relays = drr.chargers().stream().map(Relay::new).toList();
    boolean spreading = true;
    while (spreading) {
      Mail<News> news = network.announce(News.class, relays, relay -> new News(relay.fresh));
      boolean learned = network.read(relays, news, Relay::hear).contains(true);
      spreading = network.gather(Boolean.class, member -> learned).contains(true);
    }
    long m = Scape.gridSide(network.terms().epsilon());
    // Agents with the same reports find the same levels, so one process need work them out once.
    Map<Set<Integer>, Map<Integer, Double>> solved = new HashMap<>();
    double[] levels = new double[relays.size()];
    for (int place = 0; place < levels.length; place++) {
      Relay relay = relays.get(place);
      levels[place] =
          solved
              .computeIfAbsent(relay.known.keySet(), ids -> solve(relay.known.values(), m, network))
              .getOrDefault(relay.id, 0.0);
    }
    return drr.proposal(levels).withCount("gridSide", m);
  }

  private static Map<Integer, Double> solve(
      Collection<ChargerReport> group, long m, Network network) {
    Map<Region, List<ChargerReport>> squares = new LinkedHashMap<>();
    for (ChargerReport charger : group) {
      Region square = Region.square(charger.position(), 2 * network.rangeM());
      squares.computeIfAbsent(square, key -> new ArrayList<>()).add(charger);
    }
    List<Scape.LocalUtility> utilities = new ArrayList<>();
    squares.forEach(
        (square, members) ->
            utilities.add(
                Scape.utility(
                    new Squares.Head(members.get(0).id(), square, members), network.progress())));
    Scape.Policy policy = Scape.minLossPolicy(utilities, m);
    Map<Region, List<ChargerReport>> grids = new LinkedHashMap<>();
    squares.forEach(
        (square, members) -> {
          if (!policy.turnsOff(square)) {
            grids.computeIfAbsent(policy.newGrid(square), key -> new ArrayList<>()).addAll(members);
          }
        });
    Map<Integer, Double> levels = new HashMap<>();
    for (List<ChargerReport> grid : grids.values()) {
      levels.putAll(new Zone(grid, network.progress()).maximiseUtility());
    }
    return levels;
  }
}
