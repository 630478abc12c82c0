package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.model.internal.Kriging;
import org.safecharge.plan.Gains;

/** Each node's utility from each charger at full level, from the power that was sampled. */
public final class SampledUtility {
  private final double[][] byNodeThenCharger;
  private final Map<Integer, Kriging> estimates = new HashMap<>();
  private final List<String> modelledPairs = new ArrayList<>();

  /**
   * Silence is not zero: where a node was not heard, the model stands in.
   *
   * @param envelope a survey in it knows the echoes at a node, which the model does not
   */
  public SampledUtility(Bench model, Bench envelope, List<RunEvent.NodeSampled> samples) {
    Map<List<String>, RunEvent.NodeSampled> byPair = new HashMap<>();
    samples.forEach(sample -> byPair.put(List.of(sample.nodeId(), sample.chargerId()), sample));
    byNodeThenCharger = new double[model.nodes().size()][model.chargers().size()];
    for (int n = 0; n < model.nodes().size(); n++) {
      Node node = model.nodes().get(n);
      for (int c = 0; c < model.chargers().size(); c++) {
        Charger charger = model.chargers().get(c);
        RunEvent.NodeSampled sample = byPair.get(List.of(node.id(), charger.id()));
        Observation heard = sample == null ? null : sample.powerMw();
        FieldSurvey survey = envelope.chargers().get(c).survey();
        double powerMw;
        if (sample != null && heard != null) {
          powerMw = heard.value() / sample.level();
        } else {
          powerMw =
              survey == null
                  ? charger.powerMw(node.position())
                  : surveyedMw(survey, c, node.position());
          if (sample != null) {
            modelledPairs.add(node.id() + " under " + charger.id());
          }
        }
        byNodeThenCharger[n][c] = model.utilityPerPower() * powerMw;
      }
    }
  }

  /** The gains where no node was sampled: from the envelope's survey, or else from the best fit. */
  public static Gains unsampled(Bench bestFit, Bench envelope) {
    return envelope.hasSurvey() && !bestFit.nodes().isEmpty()
        ? new SampledUtility(bestFit, envelope, List.of()).gains(Set.of())
        : Gains.modelled(bestFit);
  }

  private double surveyedMw(FieldSurvey survey, int charger, Point point) {
    Kriging.Normal amplitude =
        estimates.computeIfAbsent(charger, c -> new Kriging(survey)).at(point.x(), point.y());
    return amplitude.mean() * amplitude.mean() + amplitude.sd() * amplitude.sd();
  }

  /** Chargers that cannot be used give nothing, so that no plan leaves room for them. */
  public Gains gains(Set<Integer> unusable) {
    return Gains.of(
        Arrays.stream(byNodeThenCharger)
            .map(
                row ->
                    IntStream.range(0, row.length)
                        .mapToDouble(c -> unusable.contains(c) ? 0 : row[c])
                        .toArray())
            .toArray(double[][]::new));
  }

  public double predict(int node, Levels levels) {
    return IntStream.range(0, levels.size())
        .mapToDouble(charger -> levels.get(charger) * byNodeThenCharger[node][charger])
        .sum();
  }

  public Optional<String> warning() {
    return modelledPairs.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "These nodes were not heard, so the model stands in for their power: "
                + String.join(", ", modelledPairs)
                + ".");
  }
}
