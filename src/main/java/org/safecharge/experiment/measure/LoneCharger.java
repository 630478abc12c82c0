package org.safecharge.experiment.measure;

import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.safety.Interlock;

/** What one charger may do on its own. Sampling it, and measuring its foil, depend on that. */
public final class LoneCharger {
  /** Leaves room for the certificate's own tolerance. */
  private static final double HEADROOM = 0.999;

  private LoneCharger() {}

  /**
   * That charger alone, as high as its attenuator can go within the limit; all off if not at all.
   */
  public static Levels highestLevel(Interlock interlock, int charger) {
    Certificate full = atFullPower(interlock.model(), charger);
    if (full.safe()) {
      return full.levels();
    }
    double level =
        interlock.hasFoil(charger) ? 0 : HEADROOM * full.limit().allowedEmr() / full.peak().upper();
    return interlock.roundDown(full.levels().with(charger, level));
  }

  /**
   * Foil is measured against the bare charger, so one that may not be on bare can never be used.
   */
  public static boolean isUnusable(Interlock interlock, int charger) {
    return interlock.hasFoil(charger) && !atFullPower(interlock.model(), charger).safe();
  }

  public static String explain(Bench bench, int charger) {
    Certificate full = atFullPower(bench, charger);
    return String.format(
        "Charger %s alone would break the limit: at full power it reaches %s µW/cm², and at most %s is allowed. Raise the limit, set a keepOut radius or fit a step attenuator.",
        bench.chargers().get(charger).id(),
        Numbers.brief(full.peak().lower()),
        Numbers.brief(full.limit().allowedEmr()));
  }

  private static Certificate atFullPower(Bench bench, int charger) {
    return Exposure.certify(bench, Levels.off(bench.chargers().size()).with(charger, 1));
  }
}
