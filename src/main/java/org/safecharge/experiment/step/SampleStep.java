package org.safecharge.experiment.step;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.safety.Refusal;

/**
 * {@code sample}: switch on each charger alone, and read the nodes, then the meter along the axis
 * and around an arc.
 *
 * @param nodeId a node to carry: to a few of the meter's spots, or without a meter to all
 */
public record SampleStep(
    List<Double> distancesM, List<Double> anglesDeg, double arcRadiusM, @Nullable String nodeId)
    implements PreparationStep {
  public static final SampleStep DEFAULT =
      new SampleStep(
          List.of(0.2, 0.3, 0.45, 0.7, 1.1, 1.7, 2.4),
          List.of(
              -135.0, -90.0, -65.0, -45.0, -30.0, -15.0, 15.0, 30.0, 45.0, 65.0, 90.0, 135.0,
              180.0),
          0.7,
          null);

  public SampleStep {
    distancesM = List.copyOf(distancesM);
    anglesDeg = List.copyOf(anglesDeg);
  }

  @Override
  public void perform(PreparationContext context) throws InterruptedException, Refusal, RunFailure {
    if (!context.hasFit()) {
      context.drift().perform(nodeId);
      context.sampler().perform(this);
    }
  }
}
