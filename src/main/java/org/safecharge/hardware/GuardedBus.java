package org.safecharge.hardware;

import io.javalin.http.Handler;
import java.io.IOException;

/** A broker connection that publishes nothing once the caller's {@link Permit} is gone. */
record GuardedBus(MessageBus bus) implements MessageBus {
  @Override
  public void subscribe(String topic, Handler handler) throws IOException {
    bus.subscribe(topic, handler);
  }

  @Override
  public void publish(String topic, String payload) throws IOException {
    Permit.check();
    bus.publish(topic, payload);
  }
}
