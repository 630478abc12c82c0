package org.safecharge.plan.internal.fair;

import java.util.Arrays;
import java.util.List;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Network;

/** Algorithm 2: a charger sets its own level, and keeps the multipliers assigned to it. */
final class DualCharger implements Agent {
  /** A charger's level, as a share of the highest that it could have alone. */
  record Share(int charger, double share) {}

  /** One step for each multiplier that a charger keeps, and whether this iteration is the last. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Steps(double[] values, boolean converged) {}

  /** The multipliers that a charger keeps. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Multipliers(int charger, double[] values) {}

  private final int id;
  private double[] multipliers = {};
  private boolean converged;

  DualCharger(int id) {
    this.id = id;
  }

  @Override
  public int id() {
    return id;
  }

  /** Eq. 19: x minimises x² − 2 · pull · x. */
  void sendShare(List<Double> pull, Network.Outbox<Share> outbox) {
    outbox.send(Network.SINK, new Share(id, Math.max(0, Math.min(1, pull.get(0)))));
  }

  /** Eq. 21, from each sub-gradient times its step size. */
  void sendMultipliers(List<Steps> inbox, Network.Outbox<Multipliers> outbox) {
    converged = inbox.get(0).converged();
    double[] steps = inbox.get(0).values();
    double[] next = Arrays.copyOf(multipliers, steps.length);
    Arrays.setAll(next, i -> Math.max(0, next[i] - steps[i]));
    multipliers = next;
    outbox.send(Network.SINK, new Multipliers(id, next));
  }

  boolean hasConverged() {
    return converged;
  }
}
