package org.safecharge.hardware.bridge;

import java.util.Optional;
import org.safecharge.model.DeviceSpec;

/**
 * The SafeCharge bridge: an ATmega328P with eight relays and eight step attenuators, each counted
 * from 0. Polarity and chip are built into its firmware, and the driver refuses a build that
 * differs from these settings.
 *
 * @param activeLow whether a low pin closes a relay
 * @param attenuators empty when none is fitted
 */
public record BridgeSpec(String port, boolean activeLow, Optional<Chip> attenuators)
    implements DeviceSpec {
  public static final int CHANNELS = 8;

  /** A digital step attenuator. */
  public enum Chip {
    PE4302(0.5, 63),
    PE43711(0.25, 127);

    private final double stepDb;
    private final int mostSteps;

    Chip(double stepDb, int mostSteps) {
      this.stepDb = stepDb;
      this.mostSteps = mostSteps;
    }

    public double stepDb() {
      return stepDb;
    }

    public int mostSteps() {
      return mostSteps;
    }

    /** The nominal share of power that passes, where the chip's 0 dB setting is 1. */
    public double levelAt(int steps) {
      return StrictMath.pow(10, -steps * stepDb / 10);
    }
  }
}
