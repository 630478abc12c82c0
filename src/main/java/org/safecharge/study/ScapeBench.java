package org.safecharge.study;

import java.util.List;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

/** The SCAPE paper's bench of eight TX91501 transmitters, as a model with their published fit. */
final class ScapeBench {
  private static final ChargerModel MODEL =
      ChargerModel.disc(41.93, 0.6428, 4).withBeam(60, 0, List.of());

  private ScapeBench() {}

  static Bench withLimit(double limit) {
    return Bench.of(
        "scape",
        limit,
        List.of(
            charger("c1", 0, 2.4, 296.56),
            charger("c2", 1.2, 2.4, 296.56),
            charger("c3", 2.4, 2.4, 243.44),
            charger("c4", 0, 1.2, 26.56),
            charger("c5", 2.4, 1.2, 153.44),
            charger("c6", 0, 0, 63.44),
            charger("c7", 1.2, 0, 116.56),
            charger("c8", 2.4, 0, 116.56)),
        List.of(new Node("n1", new Point(1.2, 1.2)), new Node("n2", new Point(1.6, 1.2))));
  }

  private static Charger charger(String id, double x, double y, double headingDeg) {
    return new Charger(id, new Point(x, y), headingDeg, MODEL);
  }
}
