package org.safecharge.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.simulation.field.HiddenTruth;

/** When a room's meters and nodes report, and how far their readings lag and stray. */
public final class VirtualInstruments {
  private static final double METER_NOISE = 0.012;
  private static final double NODE_NOISE = 0.03;
  private static final double METER_REPORTS_PER_SECOND = 2;
  private static final double SETTLING_SECONDS = 0.25;

  /** What the instruments face. It holds still while they report. */
  public record Scene(
      HiddenTruth truth,
      Levels levels,
      Map<String, InstrumentPosition> meters,
      Map<String, InstrumentPosition> nodes) {}

  private record Timed(double seconds, InstrumentReport report) {}

  private final List<Sensor> sensors = new ArrayList<>();

  /** A node with this much power reports at half its full rate of once a second. */
  private final double weakMw;

  /** The instruments start settled on the scene. */
  VirtualInstruments(Bench bench, Scene scene, SplittableRandom random) {
    // Relative to the power at the rim, because bench files differ in scale by orders of magnitude.
    this.weakMw =
        bench.chargers().stream()
                .mapToDouble(charger -> charger.model().onAxisMw(charger.model().rangeM()))
                .average()
                .orElse(1)
            / 10;
    for (Meter meter : bench.meters()) {
      if (!meter.handheld()) {
        sensors.add(new Sensor(meter.id(), meter, random.split(), scene));
      }
    }
    for (Node node : bench.nodes()) {
      sensors.add(new Sensor(node.id(), null, random.split(), scene));
    }
  }

  /** What they send in the span, in the order they send it. */
  List<InstrumentReport> run(Scene scene, Duration span) {
    List<Timed> sent = new ArrayList<>();
    for (Sensor sensor : sensors) {
      sensor.run(scene, span.toNanos() / 1e9, sent);
    }
    return sent.stream()
        .sorted(Comparator.comparingDouble(Timed::seconds))
        .map(Timed::report)
        .toList();
  }

  static double meterReading(Meter meter, double emr, SplittableRandom random) {
    double reading = noisy(emr, METER_NOISE, random);
    Double ceilingEmr = meter.ceilingEmr();
    return ceilingEmr == null ? reading : Math.min(reading, ceilingEmr);
  }

  private static double noisy(double value, double noise, SplittableRandom random) {
    return Math.max(0, value * (1 + noise * random.nextGaussian()));
  }

  /** A meter, or a node when {@code meter} is null. */
  private final class Sensor {
    private final String id;
    private final @Nullable Meter meter;
    private final SplittableRandom random;
    private double shown;

    /** How far it is towards its next report, from 0 to 1: for a node, its stored charge. */
    private double progress;

    Sensor(String id, @Nullable Meter meter, SplittableRandom random, Scene scene) {
      this.id = id;
      this.meter = meter;
      this.random = random;
      this.progress = random.nextDouble();
      this.shown = trueValue(scene);
    }

    void run(Scene scene, double spanSeconds, List<Timed> sent) {
      double target = trueValue(scene);
      double perSecond = meter != null ? METER_REPORTS_PER_SECOND : target / (target + weakMw);
      double reached = progress + perSecond * spanSeconds;
      for (long count = 1; count <= reached; count++) {
        double seconds = (count - progress) / perSecond;
        sent.add(new Timed(seconds, report(settling(target, seconds), placement(scene).asked())));
      }
      progress = reached % 1;
      shown = settling(target, spanSeconds);
    }

    private InstrumentReport report(double value, Point position) {
      return meter != null
          ? new InstrumentReport(
              InstrumentReport.Source.METER, id, meterReading(meter, value, random), position)
          : new InstrumentReport(
              InstrumentReport.Source.NODE, id, noisy(value, NODE_NOISE, random), position);
    }

    private double settling(double target, double seconds) {
      return target + (shown - target) * Math.exp(-seconds / SETTLING_SECONDS);
    }

    private double trueValue(Scene scene) {
      return meter != null
          ? scene.truth().emr(scene.levels(), placement(scene).actual(), placement(scene).riseM())
          : scene.truth().powerMw(scene.levels(), placement(scene).actual());
    }

    private InstrumentPosition placement(Scene scene) {
      return Objects.requireNonNull((meter != null ? scene.meters() : scene.nodes()).get(id));
    }
  }
}
