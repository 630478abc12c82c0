package org.safecharge.experiment.measure;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Mounting;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Positioner;
import org.safecharge.model.Reading;
import org.safecharge.operator.Operator;
import org.safecharge.safety.Interlock;

/**
 * What an experiment works with. It is the same for a real bench and a virtual one.
 *
 * @param typedReadings takes what the operator reads off a handheld meter, to be checked against
 *     the limit and stored like any other reading
 * @param positioners by the id of the meter that each carries
 * @param heightM of the chargers and nodes above the floor, if the bench states it
 */
public record Rig(
    Interlock interlock,
    ReadingInbox inbox,
    Operator operator,
    Pace pace,
    Consumer<Reading> typedReadings,
    AgentPlanner agents,
    Map<String, Positioner> positioners,
    @Nullable Double heightM) {
  public Mounting mounting() {
    Map<String, Position> origins = new HashMap<>();
    positioners.forEach(
        (meterId, positioner) -> origins.put(meterId, positioner.travel().origin()));
    return new Mounting(heightM, origins);
  }

  /** A rig with no agents, no positioner and no stated height. */
  public Rig(
      Interlock interlock,
      ReadingInbox inbox,
      Operator operator,
      Pace pace,
      Consumer<Reading> typedReadings) {
    this(interlock, inbox, operator, pace, typedReadings, AgentPlanner.NONE, Map.of(), null);
  }
}
