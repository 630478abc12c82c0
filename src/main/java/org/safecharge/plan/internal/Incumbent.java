package org.safecharge.plan.internal;

import org.safecharge.model.Numbers;

/** The best on/off state that is proven safe so far, and the bound on any other. Thread-safe. */
final class Incumbent {
  private boolean[] state;
  private double utility;
  private double bound;

  Incumbent(int chargers, double bound) {
    state = new boolean[chargers];
    this.bound = bound;
  }

  /** Keeps a state that has been proven safe, if it is the best. */
  synchronized void offer(boolean[] safe, double itsUtility) {
    if (itsUtility > utility) {
      state = safe;
      utility = itsUtility;
    }
  }

  synchronized boolean[] state() {
    return state.clone();
  }

  synchronized double utility() {
    return utility;
  }

  synchronized void setBound(double proven) {
    bound = proven;
  }

  synchronized String status() {
    long gapPerTenThousand = bound > utility ? Math.round(1e4 * (1 - utility / bound)) : 0;
    return "objective "
        + Numbers.brief(utility)
        + ", bound "
        + Numbers.brief(Math.max(bound, utility))
        + ", gap "
        + Numbers.brief(gapPerTenThousand / 100.0)
        + "%";
  }
}
