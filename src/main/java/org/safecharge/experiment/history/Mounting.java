package org.safecharge.experiment.history;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Position;

/**
 * What a measurement's place depends on, besides the floor plan.
 *
 * @param heightM of the chargers and nodes above the floor, if the bench states it
 * @param origins each positioner's machine zero, by the id of the meter that it carries
 */
public record Mounting(@Nullable Double heightM, Map<String, Position> origins) {
  public static final Mounting UNSTATED = new Mounting(null, Map.of());

  public Mounting {
    origins = Map.copyOf(origins);
  }
}
