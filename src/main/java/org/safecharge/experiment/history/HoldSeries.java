package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.safecharge.model.Censoring;

/**
 * One trial's hold, thinned for drawing. However many intervals are added it keeps a few hundred
 * bins, by merging neighbours whenever there are too many.
 */
public final class HoldSeries {
  static final int MAX_BINS = 480;

  private final List<Bin> bins = new ArrayList<>();
  private HoldInterval last;
  private double binSeconds;

  /** Sums over some neighbouring intervals. The arrays are by node. */
  public static final class Bin {
    private final double[] heardSeconds;
    private final double[] heardMj;
    private double seconds;
    private HoldInterval end;

    private Bin(HoldInterval interval) {
      end = interval;
      seconds = interval.seconds();
      heardSeconds = new double[interval.nodes().size()];
      heardMj = new double[heardSeconds.length];
      for (int n = 0; n < heardSeconds.length; n++) {
        Observation powerMw = interval.nodes().get(n).powerMw();
        if (powerMw != null && powerMw.censoring() != Censoring.AT_MOST) {
          heardSeconds[n] = seconds;
          heardMj[n] = powerMw.value() * seconds;
        }
      }
    }

    private void absorb(Bin next) {
      end = next.end;
      seconds += next.seconds;
      Arrays.setAll(heardSeconds, n -> heardSeconds[n] + next.heardSeconds[n]);
      Arrays.setAll(heardMj, n -> heardMj[n] + next.heardMj[n]);
    }

    public double endSeconds() {
      return end.heldSeconds();
    }

    /** NaN when the node's power was not known in any of the intervals. */
    public double meanMw(int node) {
      return heardMj[node] / heardSeconds[node];
    }

    public double energyJ(int node) {
      return end.nodes().get(node).energyJ();
    }
  }

  private HoldSeries(HoldInterval first) {
    last = first;
    binSeconds = first.seconds() / 2;
    bins.add(new Bin(first));
  }

  /** Adds an interval to its trial's series, which it begins if there is none. */
  public static void addTo(Map<Integer, HoldSeries> byTrial, HoldInterval interval) {
    HoldSeries series = byTrial.get(interval.trial());
    if (series == null) {
      byTrial.put(interval.trial(), new HoldSeries(interval));
    } else {
      series.add(interval);
    }
  }

  public List<Bin> bins() {
    return List.copyOf(bins);
  }

  public HoldInterval last() {
    return last;
  }

  /** For how long the node's power was known. */
  public double heardSeconds(int node) {
    return bins.stream().mapToDouble(bin -> bin.heardSeconds[node]).sum();
  }

  private void add(HoldInterval interval) {
    last = interval;
    append(new Bin(interval));
    while (bins.size() > MAX_BINS) {
      binSeconds *= 2;
      List<Bin> finer = bins();
      bins.clear();
      finer.forEach(this::append);
    }
  }

  private void append(Bin bin) {
    if (bins.isEmpty() || bins.get(bins.size() - 1).seconds >= binSeconds) {
      bins.add(bin);
    } else {
      bins.get(bins.size() - 1).absorb(bin);
    }
  }
}
