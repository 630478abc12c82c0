package org.safecharge.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

/** Benches for the simulation's tests. */
public final class Rooms {
  public static final ChargerModel MODEL = new ChargerModel(41.93, 0.6428, 4, 60, 0, 0, List.of());
  public static final Point MIDDLE = new Point(1.2, 0);

  private Rooms() {}

  /** Two chargers that face each other, with a node and a meter between them. */
  public static Bench facingPair() {
    return Bench.of(
            "pair",
            125,
            List.of(
                new Charger("c1", new Point(0, 0), 0, MODEL),
                new Charger("c2", new Point(2.4, 0), 180, MODEL)),
            List.of(new Node("n1", MIDDLE)))
        .withMeters(List.of(Meter.at("m1", MIDDLE)));
  }

  public static Bench scattered(int chargers, ChargerModel model, long seed) {
    Random random = new Random(seed);
    List<Charger> placed = new ArrayList<>();
    for (int i = 0; i < chargers; i++) {
      Point position = new Point(random.nextDouble(2), random.nextDouble(2));
      placed.add(new Charger("c" + i, position, random.nextDouble(360), model));
    }
    return Bench.of("scattered", 125, placed, List.of());
  }
}
