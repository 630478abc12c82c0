package org.safecharge.plan.internal.agents;

/** Who may send in a round, and what. It tells a transport whom to wait for and what to decode. */
public record Round<M>(Flow flow, Class<M> type) {
  /** The direction of a round's messages. */
  public enum Flow {
    AMONG_CHARGERS,
    TO_SINK,
    FROM_SINK
  }

  public static <M> Round<M> amongChargers(Class<M> type) {
    return new Round<>(Flow.AMONG_CHARGERS, type);
  }

  public static <M> Round<M> toSink(Class<M> type) {
    return new Round<>(Flow.TO_SINK, type);
  }

  public static <M> Round<M> fromSink(Class<M> type) {
    return new Round<>(Flow.FROM_SINK, type);
  }
}
