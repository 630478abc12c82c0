package org.safecharge.experiment.step;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.experiment.measure.NodeCarrier;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/** Switches on each charger alone, reads the nodes, and leads the operator round it. */
final class ChargerSampler {
  /** For each charger: enough for a ratio, without doubling the walk. */
  private static final int MAX_PAIRS = 3;

  private final Interlock interlock;
  private final Instruments instruments;
  private final FoilSetter foil;
  private final NodeCarrier carrier;
  private final RunLog log;

  private record Spot(double distanceM, double angleDeg) {}

  /** The spots of one instrument around one charger, and which of them are still to be read. */
  private record Round(List<Spot> spots, List<Integer> todo) {
    static Round of(List<Spot> spots, Stream<Spot> done) {
      Set<Spot> read = done.collect(Collectors.toSet());
      return new Round(
          spots,
          IntStream.range(0, spots.size())
              .filter(i -> !read.contains(spots.get(i)))
              .boxed()
              .toList());
    }

    List<Point> around(Charger charger) {
      return spots.stream()
          .map(spot -> charger.pointAt(spot.distanceM(), spot.angleDeg()))
          .toList();
    }
  }

  ChargerSampler(
      Interlock interlock,
      Instruments instruments,
      FoilSetter foil,
      NodeCarrier carrier,
      RunLog log) {
    this.interlock = interlock;
    this.instruments = instruments;
    this.foil = foil;
    this.carrier = carrier;
    this.log = log;
  }

  void perform(SampleStep step) throws InterruptedException, Refusal, RunFailure {
    for (int charger = 0; charger < interlock.model().chargers().size(); charger++) {
      sampleAlone(charger, step);
    }
  }

  private void sampleAlone(int index, SampleStep step)
      throws InterruptedException, Refusal, RunFailure {
    Bench bench = interlock.model();
    Charger charger = bench.chargers().get(index);
    String id = charger.id();
    Round meter = meterRound(charger, step);
    Round node = nodeRound(charger, step);
    if (hasNodeSamples(id) && meter.todo().isEmpty() && node.todo().isEmpty()) {
      return;
    }
    int parts = 1 + meter.spots().size() + node.spots().size();
    IntConsumer progress =
        part -> log.progress("sample", index * parts + part, parts * bench.chargers().size());
    progress.accept(0);
    double level = switchOnAlone(index);
    if (level == 0) {
      return;
    }
    sampleNodes(id, level);
    instruments.walk(
        meter.around(charger),
        meter.todo(),
        i -> progress.accept(1 + i),
        (i, emr) ->
            log.add(
                new RunEvent.FieldSampled(
                    id,
                    level,
                    meter.spots().get(i).distanceM(),
                    meter.spots().get(i).angleDeg(),
                    emr)));
    String nodeId = step.nodeId();
    if (nodeId != null && !node.todo().isEmpty()) {
      carrier.lift(nodeId);
      instruments
          .nodes()
          .walk(
              nodeId,
              node.around(charger),
              node.todo(),
              i -> progress.accept(1 + meter.spots().size() + i),
              (i, power) ->
                  log.add(
                      new RunEvent.PowerSampled(
                          id,
                          level,
                          nodeId,
                          node.spots().get(i).distanceM(),
                          node.spots().get(i).angleDeg(),
                          power)));
    }
    interlock.switchOff();
    carrier.putBack();
  }

  /** Reads the nodes under one charger, if that is still to do; false when it cannot be on. */
  boolean readNodes(int index) throws InterruptedException, Refusal {
    String id = interlock.model().chargers().get(index).id();
    if (hasNodeSamples(id) && LoneCharger.highestLevel(interlock, index).anyOn()) {
      return true;
    }
    double level = switchOnAlone(index);
    if (level > 0) {
      sampleNodes(id, level);
      interlock.switchOff();
    }
    return level > 0;
  }

  /** Gives the level that it came on at, or 0 after a warning. */
  private double switchOnAlone(int index) throws InterruptedException, Refusal {
    Bench bench = interlock.model();
    Levels alone = LoneCharger.highestLevel(interlock, index);
    if (!alone.anyOn()) {
      log.warn(LoneCharger.explain(bench, index) + " It was not sampled.");
      return 0;
    }
    if (!foil.strip(index)) {
      log.warn(
          "Charger "
              + bench.chargers().get(index).id()
              + " was not sampled: the operator skipped its foil.");
      return 0;
    }
    return interlock.apply(alone).levels().get(index);
  }

  private boolean hasNodeSamples(String chargerId) {
    return log.history().nodeSamples().stream()
            .filter(sample -> sample.chargerId().equals(chargerId))
            .count()
        == interlock.model().nodes().size();
  }

  private void sampleNodes(String chargerId, double level) throws InterruptedException, Refusal {
    if (!hasNodeSamples(chargerId)) {
      List<Node> nodes = interlock.model().nodes();
      Map<String, Observation> heard = instruments.nodes().read(nodes);
      nodes.forEach(
          node ->
              log.add(new RunEvent.NodeSampled(chargerId, level, node.id(), heard.get(node.id()))));
    }
  }

  private Round meterRound(Charger charger, SampleStep step) {
    return Round.of(
        instruments.hasMeter() ? spots(charger, step) : List.of(),
        log.history().fieldSamples().stream()
            .filter(sample -> sample.chargerId().equals(charger.id()))
            .map(sample -> new Spot(sample.distanceM(), sample.angleDeg())));
  }

  /**
   * A node goes everywhere when it stands in for a meter, and else to a few of the meter's spots.
   */
  private Round nodeRound(Charger charger, SampleStep step) {
    List<Spot> spots = step.nodeId() == null ? List.of() : spots(charger, step);
    return Round.of(
        instruments.hasMeter() ? pairs(spots) : spots,
        log.history().powerSamples().stream()
            .filter(sample -> sample.chargerId().equals(charger.id()))
            .map(sample -> new Spot(sample.distanceM(), sample.angleDeg())));
  }

  private static List<Spot> pairs(List<Spot> spots) {
    List<Spot> onAxis = spots.stream().filter(spot -> spot.angleDeg() == 0).toList();
    int count = Math.min(MAX_PAIRS, onAxis.size());
    return IntStream.range(0, count)
        .mapToObj(i -> onAxis.get((2 * i + 1) * onAxis.size() / (2 * count)))
        .toList();
  }

  /** Nobody is sent inside the keep-out radius: such a spot moves out to its rim. */
  private static List<Spot> spots(Charger charger, SampleStep step) {
    double nearestM = charger.model().keepOutM();
    return Stream.concat(
            step.distancesM().stream().map(distanceM -> new Spot(Math.max(distanceM, nearestM), 0)),
            step.anglesDeg().stream()
                .map(angleDeg -> new Spot(Math.max(step.arcRadiusM(), nearestM), angleDeg)))
        .distinct()
        .toList();
  }
}
