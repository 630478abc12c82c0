package org.safecharge.hardware.emulation;

import io.javalin.http.Handler;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.safecharge.hardware.MessageBus;

/** A broker in memory, which delivers on the publisher's thread. */
public final class EmulatedBus implements MessageBus {
  private final Map<String, List<Handler>> handlers = new ConcurrentHashMap<>();

  @Override
  public void subscribe(String topic, Handler handler) {
    handlers.computeIfAbsent(topic, unused -> new CopyOnWriteArrayList<>()).add(handler);
  }

  @Override
  public void publish(String topic, String payload) {
    handlers.getOrDefault(topic, List.of()).forEach(handler -> handler.onMessage(payload, false));
  }
}
