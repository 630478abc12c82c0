package org.safecharge.plan.internal.agents;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The messages of one round. Only {@link Network} reads it, so an agent sees just its own messages.
 */
public final class Mail<M> {
  private final Map<Integer, List<M>> byReceiver = new HashMap<>();

  Mail() {}

  public static <M> Mail<M> none() {
    return new Mail<>();
  }

  void add(int receiver, M message) {
    byReceiver.computeIfAbsent(receiver, id -> new ArrayList<>()).add(message);
  }

  List<M> of(Agent agent) {
    return byReceiver.getOrDefault(agent.id(), List.of());
  }
}
