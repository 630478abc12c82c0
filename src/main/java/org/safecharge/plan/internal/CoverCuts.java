package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.internal.lp.Constraint;

/**
 * Derives cover inequalities. It turns a point's load, which must stay at or under 1, into a limit
 * on how many of some chargers may be on. Having integer coefficients, such a limit holds whatever
 * a solver's tolerance, and it tightens the relaxation.
 */
public final class CoverCuts {
  private static final double OVERLOAD_THRESHOLD = 1 + 1e-12;

  private CoverCuts() {}

  public static Constraint atMost(int[] chargers, int count) {
    double[] ones = new double[chargers.length];
    Arrays.fill(ones, 1);
    return new Constraint(new SparseRow(chargers, ones), count);
  }

  /** A limit that these levels, which may be fractions, break; empty if none is found. */
  public static Optional<Constraint> against(SparseRow load, double[] levels) {
    List<Integer> strongestFirst =
        IntStream.range(0, load.size())
            .boxed()
            .sorted(Comparator.comparingDouble(entry -> -load.value(entry)))
            .toList();
    List<Integer> fullestFirst = new ArrayList<>(strongestFirst);
    fullestFirst.sort(Comparator.comparingDouble(entry -> -levels[load.column(entry)]));
    List<Integer> members = new ArrayList<>();
    for (int entry : fullestFirst) {
      if (!overloads(load, members, members.size())) {
        members.add(entry);
      }
    }
    if (!overloads(load, members, members.size())) {
      return Optional.empty();
    }
    for (int i = members.size() - 1; i >= 0; i--) {
      Integer spare = members.remove(i);
      if (!overloads(load, members, members.size())) {
        members.add(i, spare);
      }
    }
    int cover = members.size();
    // Extend the cover while every subset of the original size still overloads the point.
    for (int entry : strongestFirst) {
      if (!members.contains(entry)) {
        members.add(entry);
        if (!overloads(load, members, cover)) {
          members.remove(members.size() - 1);
        }
      }
    }
    return Optional.of(atMost(members.stream().mapToInt(load::column).toArray(), cover - 1))
        .filter(limit -> limit.row().dot(levels) > limit.upperBound() + 0.01);
  }

  /** Whether every on/off state within the cover also keeps the load it was made from. */
  static boolean implies(Constraint cover, SparseRow load) {
    double[] values = IntStream.range(0, load.size()).mapToDouble(load::value).sorted().toArray();
    return cover.row().size() == load.size()
        && Arrays.stream(values, values.length - (int) cover.upperBound(), values.length).sum()
            <= 1;
  }

  private static boolean overloads(SparseRow load, List<Integer> entries, int weakest) {
    double[] values = new double[entries.size()];
    Arrays.setAll(values, i -> load.value(entries.get(i)));
    Arrays.sort(values);
    double sum = 0;
    for (int i = 0; i < weakest; i++) {
      sum += values[i];
    }
    return sum > OVERLOAD_THRESHOLD;
  }
}
