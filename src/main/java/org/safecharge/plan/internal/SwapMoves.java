package org.safecharge.plan.internal;

import java.util.SplittableRandom;

/**
 * The move of the on/off annealing: switch off what stands in the way of one charger, switch that
 * one on, and refill greedily around those that went off.
 */
final class SwapMoves {
  private final Packing packing;
  private final SplittableRandom random;

  /** The chargers toggled by the present move, in order. Each goes off and on once at most. */
  private final int[] toggled;

  private int toggles;
  private final int[] candidates;
  private final boolean[] isCandidate;

  SwapMoves(Packing packing, SplittableRandom random) {
    this.packing = packing;
    this.random = random;
    toggled = new int[2 * packing.size()];
    candidates = new int[packing.size()];
    isCandidate = new boolean[packing.size()];
  }

  /** Makes a move, and keeps one that loses utility with probability exp(−loss / temperature). */
  void attempt(int charger, double temperature) {
    if (packing.isOn(charger)) {
      return;
    }
    double minUtility = packing.utility() + temperature * Math.log(1 - random.nextDouble());
    toggles = 0;
    for (int at = packing.nextBlocked(charger, 0); at >= 0; at = packing.nextBlocked(charger, at)) {
      int victim = anyOn(packing.chargersAt(charger, at));
      if (victim < 0) {
        undo();
        return;
      }
      toggle(victim);
    }
    int switchedOff = toggles;
    toggle(charger);
    refillAround(switchedOff);
    if (packing.utility() < minUtility) {
      undo();
    }
  }

  /** A random one of these chargers that is on, or -1. */
  private int anyOn(int[] chargers) {
    int count = 0;
    for (int charger : chargers) {
      if (packing.isOn(charger)) {
        candidates[count++] = charger;
      }
    }
    return count == 0 ? -1 : candidates[random.nextInt(count)];
  }

  private void refillAround(int switchedOff) {
    int count = 0;
    for (int i = 0; i < switchedOff; i++) {
      count = consider(toggled[i], count);
      for (int neighbour : packing.neighbours(toggled[i])) {
        count = consider(neighbour, count);
      }
    }
    for (int i = 0; i < count; i++) {
      isCandidate[candidates[i]] = false;
      if (i == 0 || packing.fits(candidates[i])) {
        toggle(candidates[i]);
      }
    }
  }

  /** Inserts a charger that fits among the candidates, the most useful first. Gives their count. */
  private int consider(int charger, int count) {
    if (packing.isOn(charger) || isCandidate[charger] || !packing.fits(charger)) {
      return count;
    }
    isCandidate[charger] = true;
    int place = count;
    while (place > 0 && packing.utility(candidates[place - 1]) < packing.utility(charger)) {
      candidates[place] = candidates[place - 1];
      place--;
    }
    candidates[place] = charger;
    return count + 1;
  }

  private void toggle(int charger) {
    toggled[toggles++] = charger;
    packing.toggle(charger);
  }

  private void undo() {
    while (toggles > 0) {
      packing.toggle(toggled[--toggles]);
    }
  }
}
