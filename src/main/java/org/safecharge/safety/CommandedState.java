package org.safecharge.safety;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Levels;

/**
 * The certificate in force, and which changes may still replace it. An "off" withdraws the permit
 * of every change that was asked for before it. This object's lock is never held across I/O.
 */
final class CommandedState {
  private final Levels allOff;
  private final double benchLimitEmr;
  private volatile @Nullable Certificate inForce;
  private volatile long withdrawals;
  private volatile int offsInProgress;

  CommandedState(int chargers, double benchLimitEmr) {
    this.allOff = Levels.off(chargers);
    this.benchLimitEmr = benchLimitEmr;
  }

  @Nullable Certificate inForce() {
    return inForce;
  }

  Levels levels() {
    Certificate certificate = inForce;
    return certificate == null ? allOff : certificate.levels();
  }

  /** A reading over this trips. */
  double limitEmr() {
    Certificate certificate = inForce;
    return certificate == null ? benchLimitEmr : certificate.limit().emr();
  }

  /** A permit that holds until the next withdrawal, and never again after it. */
  BooleanSupplier newPermit() {
    long known = withdrawals;
    return () -> withdrawals == known;
  }

  /** Withdraws all permits. The caller gets a new one, unless an "off" has taken its own. */
  synchronized BooleanSupplier withdrawOthers(BooleanSupplier own) {
    boolean held = own.getAsBoolean();
    withdrawals++;
    return held ? newPermit() : own;
  }

  synchronized void setIfPermitted(Certificate certificate, BooleanSupplier permit) {
    if (permit.getAsBoolean()) {
      inForce = certificate;
    }
  }

  /** Withdraws all permits. No change may start until {@link #endOff}. */
  synchronized void beginOff() {
    offsInProgress++;
    withdrawals++;
  }

  /** As {@link #beginOff()}, for a change that goes on afterwards: see {@link #withdrawOthers}. */
  synchronized BooleanSupplier beginOff(BooleanSupplier own) {
    offsInProgress++;
    return withdrawOthers(own);
  }

  /** Gives the certificate that was in force until now. */
  synchronized @Nullable Certificate endOff() {
    Certificate ended = inForce;
    inForce = null;
    offsInProgress--;
    return ended;
  }

  boolean isSwitchingOff() {
    return offsInProgress > 0;
  }

  synchronized void clear() {
    withdrawals++;
    inForce = null;
  }
}
