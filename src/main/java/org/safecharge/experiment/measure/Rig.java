package org.safecharge.experiment.measure;

import java.util.function.Consumer;
import org.safecharge.hardware.Pace;
import org.safecharge.model.Reading;
import org.safecharge.operator.Operator;
import org.safecharge.safety.Interlock;

/**
 * What an experiment works with. It is the same for a real bench and a virtual one.
 *
 * @param typedReadings takes what the operator reads off a handheld meter, to be checked against
 *     the limit and stored like any other reading
 */
public record Rig(
    Interlock interlock,
    ReadingInbox inbox,
    Operator operator,
    Pace pace,
    Consumer<Reading> typedReadings,
    AgentPlanner agents) {
  /** A rig that can reach no agents. */
  public Rig(
      Interlock interlock,
      ReadingInbox inbox,
      Operator operator,
      Pace pace,
      Consumer<Reading> typedReadings) {
    this(interlock, inbox, operator, pace, typedReadings, AgentPlanner.NONE);
  }
}
