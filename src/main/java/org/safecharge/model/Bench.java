package org.safecharge.model;

import java.util.List;
import java.util.Optional;

/**
 * A bench's chargers, nodes and meters, their models and its EMR limit. The wiring is not part of
 * it.
 */
public record Bench(
    String name,
    Limit limit,
    double emrPerPower,
    double utilityPerPower,
    List<Charger> chargers,
    List<Node> nodes,
    List<Meter> meters) {
  public Bench {
    Require.positive("emrPerPower", emrPerPower);
    Require.positive("utilityPerPower", utilityPerPower);
    chargers = List.copyOf(chargers);
    nodes = List.copyOf(nodes);
    meters = List.copyOf(meters);
  }

  /** A bare problem: no meters, no margin, and EMR and utility equal to power. */
  public static Bench of(String name, double limitEmr, List<Charger> chargers, List<Node> nodes) {
    return new Bench(name, Limit.of(limitEmr), 1, 1, chargers, nodes, List.of());
  }

  public Bench withLimit(Limit newLimit) {
    return new Bench(name, newLimit, emrPerPower, utilityPerPower, chargers, nodes, meters);
  }

  /** The same bench under another Rt, with its margin and ambient field kept. */
  public Bench withLimitEmr(double emr) {
    return withLimit(limit.withEmr(emr));
  }

  public Bench withChargers(List<Charger> newChargers) {
    return new Bench(name, limit, emrPerPower, utilityPerPower, newChargers, nodes, meters);
  }

  public Bench withMeters(List<Meter> newMeters) {
    return new Bench(name, limit, emrPerPower, utilityPerPower, chargers, nodes, newMeters);
  }

  /** The charger's place in {@link #chargers} and in {@link Levels}, or -1. */
  public int indexOfCharger(String id) {
    for (int i = 0; i < chargers.size(); i++) {
      if (chargers.get(i).id().equals(id)) {
        return i;
      }
    }
    return -1;
  }

  /** Whether some charger has a keep-out disc, inside which no certificate holds. */
  public boolean hasKeepOut() {
    return chargers.stream().anyMatch(charger -> charger.model().keepOutM() > 0);
  }

  /** Whether certificates rest on a survey, and so are statistical. */
  public boolean hasSurvey() {
    return chargers.stream().anyMatch(charger -> charger.survey() != null);
  }

  public Optional<Meter> meter(String id) {
    return meters.stream().filter(meter -> meter.id().equals(id)).findFirst();
  }

  public double powerMw(Levels levels, Point point) {
    levels.requireSize(chargers.size());
    double sum = 0;
    for (int i = 0; i < chargers.size(); i++) {
      if (levels.get(i) > 0) {
        sum += levels.get(i) * chargers.get(i).powerMw(point);
      }
    }
    return sum;
  }

  /** The chargers' EMR at a point under their sector models, without the ambient field. */
  public double emr(Levels levels, Point point) {
    return emrPerPower * powerMw(levels, point);
  }
}
