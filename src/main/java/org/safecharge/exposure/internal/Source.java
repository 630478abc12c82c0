package org.safecharge.exposure.internal;

import java.util.List;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Lobe;

/** A charger in the form that inner loops need: no trigonometry and no allocation. */
final class Source {
  final double x;
  final double y;
  final double alpha;
  final double betaM;
  final double keepOutM;
  final ChargerModel model;

  /** The range plus {@link ChargerModel#TOUCH_M}. */
  final double reachM;

  private final double axisX;
  private final double axisY;
  private final double[] shares;
  private final double[] halfCos;
  private final double[] halfSin;
  private final int sectors;

  Source(Charger charger) {
    model = charger.model();
    x = charger.position().x();
    y = charger.position().y();
    alpha = model.alpha();
    betaM = model.betaM();
    keepOutM = model.keepOutM();
    reachM = model.rangeM() + ChargerModel.TOUCH_M;
    double heading = Math.toRadians(Math.IEEEremainder(charger.headingDeg(), 360));
    axisX = StrictMath.cos(heading);
    axisY = StrictMath.sin(heading);
    List<Lobe> lobes = model.lobes();
    sectors = lobes.size() - (lobes.get(lobes.size() - 1).sectorDeg() < 360 ? 0 : 1);
    shares = new double[sectors + 1];
    halfCos = new double[sectors];
    halfSin = new double[sectors];
    for (int lobe = 0; lobe < lobes.size(); lobe++) {
      shares[lobe] = lobes.get(lobe).share();
      if (lobe < sectors) {
        double half = Math.toRadians(lobes.get(lobe).sectorDeg() / 2);
        halfCos[lobe] = StrictMath.cos(half);
        halfSin[lobe] = StrictMath.sin(half);
      }
    }
  }

  /** How many lobes have edges. The lobe of this number is all the other directions. */
  int sectors() {
    return sectors;
  }

  double share(int lobe) {
    return shares[lobe];
  }

  /** A reflex sector is the union of its sides' half-planes; any other is their intersection. */
  boolean isReflex(int lobe) {
    return halfCos[lobe] < 0;
  }

  /** The outward normal of a sector's left (1) or right (-1) edge, or of its back (0). */
  double normalX(int lobe, int side) {
    return side == 0 ? -axisX : -axisX * halfSin[lobe] - side * axisY * halfCos[lobe];
  }

  double normalY(int lobe, int side) {
    return side == 0 ? -axisY : -axisY * halfSin[lobe] + side * axisX * halfCos[lobe];
  }

  /** The power at a distance, in the directions of one lobe. */
  double lobeMw(int lobe, double distanceM) {
    double span = Math.max(distanceM, keepOutM) + betaM;
    return model.plusEcho(shares[lobe] * (alpha / (span * span)));
  }

  /** {@link Charger#powerMw} at an offset from the charger. */
  double powerMw(double dx, double dy) {
    double distanceM = Math.sqrt(dx * dx + dy * dy);
    if (distanceM > reachM) {
      return 0;
    }
    double along = dx * axisX + dy * axisY;
    double across = Math.abs(dy * axisX - dx * axisY);
    int lobe = 0;
    while (lobe < sectors && gapM(lobe, along, across, distanceM) > ChargerModel.TOUCH_M) {
      lobe++;
    }
    return lobeMw(lobe, distanceM);
  }

  private double gapM(int lobe, double along, double across, double distanceM) {
    double pastEdge = across * halfCos[lobe] - along * halfSin[lobe];
    boolean behindApex = along * halfCos[lobe] + across * halfSin[lobe] < 0;
    return behindApex && pastEdge >= 0 ? distanceM : pastEdge;
  }
}
