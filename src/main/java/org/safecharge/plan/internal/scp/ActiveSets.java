package org.safecharge.plan.internal.scp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.StoppedException;

/**
 * Active set listing with constraint reduction (Sections IV-B and IV-C). Sets are listed smallest
 * first, so a redundant one is known before its MEP is sought, and whole families of trivial ones
 * are passed over.
 */
final class ActiveSets {
  /**
   * A few seconds' work. Steps are counted, not time, so that a refusal is the same on every
   * machine.
   */
  private static final long MAX_STEPS = 3_000_000;

  private static final long MAX_SETS = 200_000;

  /** A set that breaks the threshold at its MEP, while none within it does. */
  record Breach(List<Integer> chargers, Spot mep) {}

  /** A set, and the later chargers that could join it. */
  private record Family(List<Integer> set, List<Integer> joiners) {}

  private final Mep mep;
  private final double thresholdEmr;
  private final Progress progress;
  private final List<Breach> breaches = new ArrayList<>();
  private final Map<Integer, List<BitSet>> breachesByLastCharger = new HashMap<>();
  private long listed;

  ActiveSets(Mep mep, double thresholdEmr, Progress progress) {
    this.mep = mep;
    this.thresholdEmr = thresholdEmr;
    this.progress = progress;
  }

  long listed() {
    return listed;
  }

  /** The chargers must be in rising order. */
  List<Breach> breaches(List<Integer> chargers) {
    Deque<Family> families = new ArrayDeque<>(List.of(new Family(List.of(), chargers)));
    while (!families.isEmpty()) {
      Family family = families.remove();
      progress.report(
          "listing sets of " + (family.set().size() + 1) + ", " + breaches.size() + " constraints");
      List<Integer> harmless =
          family.joiners().stream().filter(c -> mayJoin(family.set(), c)).toList();
      for (int i = 0; i < harmless.size(); i++) {
        int charger = harmless.get(i);
        List<Integer> set = with(family.set(), charger);
        List<Integer> joiners =
            harmless.subList(i + 1, harmless.size()).stream()
                .filter(c -> mep.mayMeet(charger, c))
                .toList();
        if (!joiners.isEmpty() && mep.exceeds(thresholdEmr, set, joiners)) {
          families.add(new Family(set, joiners));
        }
      }
    }
    return breaches;
  }

  /** False if the set with this charger is a breach, which is then noted, or holds one. */
  private boolean mayJoin(List<Integer> before, int charger) {
    StoppedException.check(progress);
    if (++listed > MAX_SETS || mep.steps() > MAX_STEPS) {
      throw new BadInputException(
          "this bench is too large for scp, whose active sets grow exponentially with the chargers"
              + " that overlap; use the algorithm 'default', which is exact, or 'greedy'");
    }
    List<Integer> set = with(before, charger);
    BitSet members = new BitSet();
    set.forEach(members::set);
    List<BitSet> known = breachesByLastCharger.computeIfAbsent(charger, c -> new ArrayList<>());
    if (known.stream().anyMatch(breach -> containsAll(members, breach))) {
      return false;
    }
    Optional<Spot> spot = mep.over(thresholdEmr, set);
    if (spot.isPresent()) {
      breaches.add(new Breach(set, spot.get()));
      known.add(members);
    }
    return spot.isEmpty();
  }

  private static boolean containsAll(BitSet set, BitSet part) {
    for (int member = part.nextSetBit(0); member >= 0; member = part.nextSetBit(member + 1)) {
      if (!set.get(member)) {
        return false;
      }
    }
    return true;
  }

  private static List<Integer> with(List<Integer> set, int charger) {
    return Stream.concat(set.stream(), Stream.of(charger)).toList();
  }
}
