package org.safecharge.calibration.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class NormalTailTest {
  @Test
  void theTablesMatchTheDistributionBetweenTheirKnots() {
    NormalDistribution normal = new NormalDistribution();
    for (double z = -19.99; z < 9; z += 0.0371) {
      double cdf = normal.cumulativeProbability(z);
      assertThat(NormalTail.logCdf(z)).isCloseTo(Math.log(cdf), within(1e-8));
      assertThat(NormalTail.hazard(z)).isCloseTo(normal.density(z) / cdf, within(1e-8));
    }
  }
}
