package org.safecharge.plan.internal.agents;

/** A sink that keeps nothing from one round to the next. */
public record Sink() implements Agent {
  /** The charger whose process also plays the sink. */
  public static final int HOST = 0;

  @Override
  public int id() {
    return Network.SINK;
  }
}
