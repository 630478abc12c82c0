package org.safecharge.experiment.hold;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.step.TrialContext;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/** Reads the nodes under each charger alone, through whatever foil it has, and asks nobody. */
final class GainMeter {
  /** Leaves room for the certificate's own tolerance. */
  private static final double HEADROOM = 0.999;

  private GainMeter() {}

  /**
   * Each node's power from each charger as at full level, in mW. A node that is not heard gets 0:
   * the model cannot stand in, since it places the node where it no longer may be.
   */
  static double[][] measure(TrialContext context, double limitEmr)
      throws InterruptedException, Refusal {
    Interlock interlock = context.interlock();
    List<Node> nodes = interlock.model().nodes();
    int chargers = interlock.model().chargers().size();
    double[][] gainsMw = new double[nodes.size()][chargers];
    for (int c = 0; c < chargers; c++) {
      context.log().progress("replan", c, chargers);
      Levels alone = highestAlone(interlock, c, limitEmr);
      double level =
          interlock.hasFoil(c)
              ? context.foil().known(c).map(FoilSetter.Reached::level).orElse(0.0)
              : alone.get(c);
      if (!alone.anyOn() || level == 0) {
        context
            .log()
            .warn(
                "Charger "
                    + interlock.model().chargers().get(c).id()
                    + " may not be on alone, or its foil is not known, so the hold's new plans do without it.");
        continue;
      }
      context.log().leaveLevels();
      interlock.apply(alone, limitEmr);
      Map<String, Observation> heard = context.instruments().nodes().read(nodes);
      for (int n = 0; n < nodes.size(); n++) {
        Observation powerMw = heard.get(nodes.get(n).id());
        if (powerMw != null && powerMw.censoring() != Censoring.AT_MOST) {
          gainsMw[n][c] = powerMw.value() / level;
        }
      }
    }
    interlock.switchOff();
    for (int n = 0; n < nodes.size(); n++) {
      if (Arrays.stream(gainsMw[n]).allMatch(gain -> gain == 0)) {
        context
            .log()
            .warn(
                "Node "
                    + nodes.get(n).id()
                    + " was not heard under any charger, so the hold planned without it until it is heard again.");
      }
    }
    return gainsMw;
  }

  private static Levels highestAlone(Interlock interlock, int charger, double limitEmr) {
    Levels off = Levels.off(interlock.model().chargers().size());
    Certificate full = interlock.certify(off.with(charger, 1), limitEmr);
    if (full.safe()) {
      return full.levels();
    }
    double share = Math.max(0, HEADROOM * full.limit().allowedEmr() / full.peak().upper());
    return interlock.roundDown(off.with(charger, share * full.levels().get(charger)));
  }
}
