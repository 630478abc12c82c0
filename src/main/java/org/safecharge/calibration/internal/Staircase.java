package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.safecharge.model.Lobe;

/** Turns a share by angle off the axis into the few nested lobes that stray least from it. */
public final class Staircase {
  /** More steps hug a beam better, but each adds edges for the certificate to examine. */
  private static final int COVERING_STEPS = 10;

  /** For a best fit, which is never certified, and for a beam that is known well enough. */
  public static final int FINE_STEPS = 30;

  private static final int CELLS = 180;

  private Staircase() {}

  /** Lobes that are at or above the share everywhere, taking it to be at most 1. */
  static List<Lobe> covering(DoubleUnaryOperator shareAtDeg) {
    return covering(shareAtDeg, COVERING_STEPS);
  }

  public static List<Lobe> covering(DoubleUnaryOperator shareAtDeg, int maxSteps) {
    double[] shares = new double[CELLS];
    double highest = 0;
    for (int cell = CELLS - 1; cell >= 0; cell--) {
      for (double within = 0; within <= 1; within += 0.5) {
        highest = Math.max(highest, shareAtDeg.applyAsDouble(cell + within));
      }
      shares[cell] = Math.min(1, highest);
    }
    shares[0] = 1;
    int[] ends = ends(shares, maxSteps);
    List<Lobe> lobes = new ArrayList<>();
    for (int start = 0; start < CELLS; start = ends[start]) {
      lobes.add(new Lobe(2.0 * ends[start], shares[start]));
    }
    return lobes;
  }

  /** Lobes that run through the middle of the share. The first has share 1. */
  public static List<Lobe> following(DoubleUnaryOperator shareAtDeg) {
    List<Lobe> lobes = new ArrayList<>();
    int start = 0;
    double share = 1;
    for (Lobe step : covering(shareAtDeg, FINE_STEPS)) {
      int end = (int) (step.sectorDeg() / 2);
      if (start > 0) {
        double sum =
            IntStream.range(start, end)
                .mapToDouble(cell -> shareAtDeg.applyAsDouble(cell + 0.5))
                .sum();
        share = Math.min(share, sum / (end - start));
      }
      lobes.add(new Lobe(step.sectorDeg(), share));
      start = end;
    }
    return lobes;
  }

  /**
   * For each cell at which a step starts, where it ends, so that the area under the steps is least.
   */
  private static int[] ends(double[] shares, int maxSteps) {
    double[][] area = new double[maxSteps + 1][CELLS + 1];
    int[][] best = new int[maxSteps + 1][CELLS];
    Arrays.fill(area[0], 0, CELLS, Double.POSITIVE_INFINITY);
    for (int steps = 1; steps <= maxSteps; steps++) {
      for (int start = 0; start < CELLS; start++) {
        area[steps][start] = Double.POSITIVE_INFINITY;
        for (int end = CELLS; end > start; end--) {
          double total = shares[start] * (end - start) + area[steps - 1][end];
          if (total < area[steps][start] - 1e-9) {
            area[steps][start] = total;
            best[steps][start] = end;
          }
        }
      }
    }
    int[] ends = new int[CELLS];
    for (int start = 0, steps = maxSteps; start < CELLS; start = ends[start], steps--) {
      ends[start] = best[steps][start];
    }
    return ends;
  }
}
