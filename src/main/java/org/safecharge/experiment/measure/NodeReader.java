package org.safecharge.experiment.measure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Censoring;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;

/** Measures the power that nodes receive, leaving out the values that cannot be true. */
public final class NodeReader {
  private final Rig rig;
  private final int samples;
  private final SampleCollector collector;
  private final NodeScreen screen = new NodeScreen();

  NodeReader(Rig rig, Sampling sampling) {
    this.rig = rig;
    samples = sampling.nodeSamples();
    collector = new SampleCollector(rig, sampling);
  }

  /** The power of each node that reports in time. */
  public Map<String, Observation> read(List<Node> nodes) throws InterruptedException, Refusal {
    return readPower(nodes.stream().map(Node::id).toList());
  }

  /** Has the node carried to the point first. */
  public Optional<Observation> readAt(String nodeId, Point point)
      throws InterruptedException, Refusal, RunFailure {
    return Walk.once(to -> carry(nodeId, to), point, () -> {});
  }

  /** Has the node carried to each point whose index is in {@code todo}. The sink gets its power. */
  public void walk(
      String nodeId,
      List<Point> points,
      List<Integer> todo,
      IntConsumer before,
      Walk.PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    Walk.through(point -> carry(nodeId, point), points, todo, before, sink);
  }

  /** Waits for the field to settle, and then averages the nodes' power until it is closed. */
  public NodeAverager average() throws InterruptedException {
    collector.settle();
    return new NodeAverager(rig, screen.possibleOn(rig.interlock().model()));
  }

  /** Names the values that were left out of the measurements so far. */
  public List<String> warnings() {
    return screen.warnings();
  }

  private Optional<Observation> carry(String nodeId, Point point)
      throws InterruptedException, Refusal, RedoWanted {
    return Walk.ask(rig.operator(), new Prompt.MoveNode(nodeId, point)) instanceof Answer.Skip
        ? Optional.empty()
        : Optional.ofNullable(readPower(List.of(nodeId)).get(nodeId));
  }

  private Map<String, Observation> readPower(List<String> nodeIds)
      throws InterruptedException, Refusal {
    Map<String, Observation> heard = new HashMap<>();
    collector
        .collect(
            Reading.Kind.NODE_POWER,
            nodeIds,
            samples,
            null,
            screen.possibleOn(rig.interlock().model()))
        .forEach(
            (id, readings) -> {
              // A node's stray out-of-range packets say nothing that its other packets do not.
              List<Reading> usable =
                  readings.stream()
                      .filter(reading -> reading.censoring() != Censoring.UNKNOWN)
                      .toList();
              if (!usable.isEmpty()) {
                heard.put(id, Observation.of(screen.withoutOutliers(usable)));
              }
            });
    return heard;
  }
}
