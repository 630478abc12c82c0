package org.safecharge.experiment.measure;

import java.time.Duration;

/**
 * How one measurement is taken.
 *
 * @param settle how long after a change readings are ignored
 * @param meterSamples how many fresh readings of a meter make one value
 * @param nodeSamples the same for a node
 * @param timeout how long to wait for them; a node sends rarely when its power is weak
 */
public record Sampling(Duration settle, int meterSamples, int nodeSamples, Duration timeout) {
  public static final Sampling DEFAULT =
      new Sampling(Duration.ofSeconds(2), 5, 10, Duration.ofSeconds(60));
}
