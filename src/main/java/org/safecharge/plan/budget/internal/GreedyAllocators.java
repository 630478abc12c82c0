package org.safecharge.plan.budget.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.Site;

/** GA, AA, TCA with RDU, and FLA, from the P³ paper (Zhang et al.). Ties go to the first site. */
public final class GreedyAllocators {
  /** Ratios that are mathematically equal can differ by rounding. */
  private static final double TIE_TOLERANCE = 1e-12;

  private final ReceivedPower reception;
  private final Progress progress;

  /** A charger of a constant level at a site, with the last score that it had. */
  private record Candidate(int site, int level, double score) {}

  public GreedyAllocators(ReceivedPower reception, Progress progress) {
    this.reception = reception;
    this.progress = progress;
  }

  /** GA (Algorithm 1). */
  public int[] uniformLevel() {
    int[] levels = fixedLevels();
    if (Arrays.stream(levels).distinct().count() > 1) {
      throw new BadInputException(
          "ga needs one level for all sites; use aa for sites with levels of their own");
    }
    return pick(candidatesAt(levels), false);
  }

  /** AA (Algorithm 2). */
  public int[] givenLevels() {
    return betterChoice(candidatesAt(fixedLevels()), UnaryOperator.identity());
  }

  /** FLA: AA, with each site at the level that gives most for its power when it is alone. */
  public int[] fixedLevel() {
    double[] nothing = new double[reception.weights.length];
    int[] levels = new int[reception.sites];
    for (int site = 0; site < levels.length; site++) {
      double best = -1;
      for (int level = 1; level <= reception.maxLevel; level++) {
        double ratio = reception.gain(nothing, site, 0, level) / level;
        if (ratio > best * (1 + TIE_TOLERANCE)) {
          best = ratio;
          levels[site] = level;
        }
      }
    }
    return betterChoice(candidatesAt(levels), UnaryOperator.identity());
  }

  /** TCA (Algorithm 3). */
  public int[] twoChoice() {
    List<Candidate> candidates = new ArrayList<>();
    for (int site = 0; site < reception.sites; site++) {
      for (int level = 1; level <= reception.maxLevel; level++) {
        candidates.add(new Candidate(site, level, 0));
      }
    }
    return betterChoice(candidates, this::utilise);
  }

  private int[] fixedLevels() {
    return reception.problem.sites().stream().mapToInt(Site::fixedLevel).toArray();
  }

  private static List<Candidate> candidatesAt(int[] levels) {
    return IntStream.range(0, levels.length)
        .mapToObj(site -> new Candidate(site, levels[site], 0))
        .toList();
  }

  private int[] betterChoice(List<Candidate> candidates, UnaryOperator<int[]> finish) {
    int[] byGain = finish.apply(pick(candidates, false));
    int[] byRatio = finish.apply(pick(candidates, true));
    return reception.quality(byRatio) > reception.quality(byGain) * (1 + TIE_TOLERANCE)
        ? byRatio
        : byGain;
  }

  /**
   * Takes candidates by marginal gain (Eq. 7) or by gain for power (Eq. 8), and gives each site's
   * highest. Gains only fall, so a candidate whose old score is behind need not be scored again.
   */
  private int[] pick(List<Candidate> candidates, boolean perPower) {
    double[] receivedMw = new double[reception.weights.length];
    PriorityQueue<Candidate> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble((Candidate candidate) -> -candidate.score)
                .thenComparingInt(Candidate::site)
                .thenComparingInt(Candidate::level));
    candidates.forEach(candidate -> queue.add(scored(candidate, receivedMw, perPower)));
    int[] levels = new int[reception.sites];
    int budgetLeft = reception.budget;
    while (!queue.isEmpty() && (budgetLeft == reception.budget || !progress.shouldStop())) {
      Candidate stale = queue.remove();
      Candidate candidate = scored(stale, receivedMw, perPower);
      if (candidate.level > budgetLeft || candidate.score <= 0) {
        continue;
      }
      if (candidate.score < stale.score) {
        queue.add(candidate);
      } else {
        reception.change(receivedMw, candidate.site, 0, candidate.level);
        levels[candidate.site] = Math.max(levels[candidate.site], candidate.level);
        budgetLeft -= candidate.level;
      }
    }
    return levels;
  }

  private Candidate scored(Candidate candidate, double[] receivedMw, boolean perPower) {
    double score =
        reception.gain(receivedMw, candidate.site, 0, candidate.level)
            / (perPower ? candidate.level : 1);
    // Dropping the last bits lets scores that are mathematically equal tie.
    return new Candidate(
        candidate.site,
        candidate.level,
        Double.longBitsToDouble((Double.doubleToLongBits(score) + 0x800) & ~0xFFFL));
  }

  /** RDU (Algorithm 4): spends what the duplicates had, a level at a time, while that gains. */
  private int[] utilise(int[] levels) {
    double[] receivedMw = reception.receivedMw(levels);
    for (int budgetLeft = reception.budget - Arrays.stream(levels).sum();
        budgetLeft > 0 && !progress.shouldStop();
        budgetLeft--) {
      int chosen = -1;
      double best = 0;
      for (int site = 0; site < levels.length; site++) {
        double gain =
            levels[site] < reception.maxLevel
                ? reception.gain(receivedMw, site, levels[site], levels[site] + 1)
                : 0;
        if (gain > best * (1 + TIE_TOLERANCE)) {
          best = gain;
          chosen = site;
        }
      }
      if (chosen < 0) {
        break;
      }
      reception.step(levels, receivedMw, chosen, 1);
    }
    return levels;
  }
}
