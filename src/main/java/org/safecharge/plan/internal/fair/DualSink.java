package org.safecharge.plan.internal.fair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.scape.ChargerReport;
import org.safecharge.plan.internal.scape.Zone;

/**
 * The sink of the primal-dual method (Algorithm 1). Each face and each node is a row: a face's row
 * holds loads and has the multiplier λ, and a node's holds its gains, negated, and has ν. Of n
 * chargers, row r is kept by charger r mod n.
 *
 * <p>Utility is counted in what the worst-off node would get with every charger at its highest, so
 * that E is 1 at most and one σ suits every bench.
 */
final class DualSink implements Agent {
  /** σ times the number of chargers. */
  private static final double REGULARISATION = 0.5;

  private final Zone zone;
  private final List<SparseRow> rows = new ArrayList<>();
  private final int faces;
  private final double utilityUnit;
  private final double sigma;
  private final double convergedGap;
  private final double[] multipliers;
  private final double[] shares;
  private final double[] sums;
  private double minUtility = 1;

  DualSink(List<ChargerReport> chargers, double convergedGap) {
    this.convergedGap = convergedGap;
    zone = new Zone(chargers, Progress.NONE);
    rows.addAll(zone.loads());
    faces = rows.size();
    BitSet nodes = new BitSet();
    chargers.forEach(charger -> charger.links().forEach(link -> nodes.set(link.node())));
    List<SparseRow> gains = zone.gainsByNode(nodes);
    utilityUnit = gains.stream().mapToDouble(SparseRow::sum).min().orElse(1);
    gains.forEach(row -> rows.add(row.times(-1 / utilityUnit)));
    sigma = REGULARISATION / chargers.size();
    multipliers = new double[rows.size()];
    sums = new double[rows.size()];
    shares = new double[chargers.size()];
  }

  @Override
  public int id() {
    return Network.SINK;
  }

  /** Steps 2 to 5: E of Eq. 19, and for each charger (Σν·gain − Σλ·load) / 2σ. */
  void sendPulls(List<DualCharger.Multipliers> inbox, Network.Outbox<Double> outbox) {
    for (DualCharger.Multipliers kept : inbox) {
      for (int i = 0; i < kept.values().length; i++) {
        multipliers[kept.charger() + i * shares.length] = kept.values()[i];
      }
    }
    double[] pulls = new double[shares.length];
    double nodeWeight = 0;
    for (int r = 0; r < multipliers.length; r++) {
      if (multipliers[r] > 0) {
        SparseRow row = rows.get(r);
        for (int entry = 0; entry < row.size(); entry++) {
          pulls[row.column(entry)] -= multipliers[r] * row.value(entry);
        }
        nodeWeight += r < faces ? 0 : multipliers[r];
      }
    }
    minUtility = 1 / Math.sqrt(Math.max(1, nodeWeight));
    for (int charger = 0; charger < pulls.length; charger++) {
      outbox.send(charger, pulls[charger] / (2 * sigma));
    }
  }

  /** Steps 6 to 8: the sub-gradients of Eq. 20, each times its step size. */
  void sendSteps(List<DualCharger.Share> inbox, Network.Outbox<DualCharger.Steps> outbox) {
    inbox.forEach(reported -> shares[reported.charger()] = reported.share());
    Arrays.setAll(sums, r -> rows.get(r).dot(shares));
    double[] steps = steps();
    boolean converged = gap() <= convergedGap;
    int size = shares.length;
    for (int charger = 0; charger < size; charger++) {
      double[] own = new double[(steps.length - charger + size - 1) / size];
      for (int i = 0; i < own.length; i++) {
        own[i] = steps[charger + i * size];
      }
      outbox.send(charger, new DualCharger.Steps(own, converged));
    }
  }

  void sendSafeLevels(Network.Outbox<Double> outbox) {
    double scale = safeScale();
    for (int charger = 0; charger < shares.length; charger++) {
      outbox.send(charger, scale * shares[charger] * zone.maxLevel(charger));
    }
  }

  double safeMinUtility() {
    return safeScale()
        * utilityUnit
        * Math.abs(Arrays.stream(sums, faces, sums.length).max().orElse(0));
  }

  /**
   * How far the safe iterate's objective may be from the best, as a share of it. The Lagrangian at
   * the chargers' own choices is the dual's value, and no safe levels have an objective under that.
   */
  private double gap() {
    if (faces == sums.length) {
      return 0;
    }
    double penalty = sigma * Arrays.stream(shares).map(share -> share * share).sum();
    double dual = 1 / minUtility + penalty;
    for (int r = 0; r < sums.length; r++) {
      dual -= multipliers[r] * slack(r);
    }
    double scale = safeScale();
    return 1 - dual / (utilityUnit / safeMinUtility() + scale * scale * penalty);
  }

  private double safeScale() {
    return 1 / Arrays.stream(sums, 0, faces).reduce(1, Math::max);
  }

  /**
   * The paper leaves the step size open. Each multiplier's is one over a bound on the dual's
   * curvature along it, among the multipliers that can move. Every row is first scaled to sum to 1.
   */
  private double[] steps() {
    int[] moving =
        IntStream.range(0, sums.length).filter(r -> multipliers[r] > 0 || slack(r) < 0).toArray();
    double[] crowding = new double[shares.length];
    double nodeCrowding = 0;
    for (int r : moving) {
      SparseRow row = rows.get(r);
      double scale = 1 / row.sum();
      for (int entry = 0; entry < row.size(); entry++) {
        crowding[row.column(entry)] += scale * row.value(entry);
      }
      nodeCrowding += r < faces ? 0 : -scale;
    }
    double[] steps = new double[sums.length];
    for (int r : moving) {
      SparseRow row = rows.get(r);
      double curvature =
          Math.abs(row.dot(crowding)) / (2 * sigma)
              + (r < faces ? 0 : nodeCrowding * minUtility * minUtility * minUtility / 2);
      steps[r] = slack(r) / (curvature * Math.abs(row.sum()));
    }
    return steps;
  }

  private double slack(int r) {
    return r < faces ? 1 - sums[r] : -sums[r] - minUtility;
  }
}
