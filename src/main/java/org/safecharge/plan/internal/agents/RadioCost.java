package org.safecharge.plan.internal.agents;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the messages would cost on the papers' radios. Each process counts a share of it. */
public final class RadioCost {
  /**
   * One process's share. The sink sees the whole of a round that it takes part in, so its process
   * sums those. The longest trip of any other round is known only once the shares are together.
   */
  public record Share(long messages, long sinkRounds, long sinkHops, List<Trip> trips) {}

  /** The longest trip that one process saw in a round among chargers. */
  public record Trip(long hops, boolean election) {}

  private final List<Trip> trips = new ArrayList<>();
  private long messages;
  private long sinkRounds;
  private long sinkHops;
  private long hopsThisRound;

  RadioCost() {}

  void count(double hops) {
    messages++;
    hopsThisRound = Math.max(hopsThisRound, Math.max(1, (long) Math.ceil(hops)));
  }

  void endSinkRound() {
    sinkRounds += hopsThisRound > 0 ? 1 : 0;
    sinkHops += hopsThisRound;
    hopsThisRound = 0;
  }

  void endRound(boolean election) {
    trips.add(new Trip(hopsThisRound, election));
    hopsThisRound = 0;
  }

  Share share() {
    return new Share(messages, sinkRounds, sinkHops, List.copyOf(trips));
  }

  /** The counts of a whole run, from the share of every process. */
  public static Map<String, Long> total(List<Share> shares) {
    long rounds = shares.stream().mapToLong(Share::sinkRounds).sum();
    long delayHops = shares.stream().mapToLong(Share::sinkHops).sum();
    long electionHops = 0;
    List<Trip> first = shares.get(0).trips();
    for (int round = 0; round < first.size(); round++) {
      long hops = 0;
      for (Share share : shares) {
        hops = Math.max(hops, share.trips().get(round).hops());
      }
      rounds += hops > 0 ? 1 : 0;
      delayHops += hops;
      electionHops += first.get(round).election() ? hops : 0;
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("rounds", rounds);
    counts.put("messages", shares.stream().mapToLong(Share::messages).sum());
    counts.put("delayHops", delayHops);
    if (electionHops > 0) {
      counts.put("electionHops", electionHops);
    }
    return counts;
  }
}
