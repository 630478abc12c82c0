package org.safecharge.agents;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.safecharge.telemetry.client.BrokerClient;
import org.safecharge.telemetry.client.BrokerRefusedException;
import org.safecharge.telemetry.decode.Topics;

/** One party's connection to the broker. It reads {@code safecharge/BENCH/agents/PLACE}. */
final class MqttWire implements Wire, AutoCloseable {
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(250);

  private final BrokerClient client;
  private final Topics topics;
  private volatile Consumer<String> receiver = frame -> {};

  private MqttWire(BrokerClient client, Topics topics) {
    this.client = client;
    this.topics = topics;
  }

  /** Waits up to the timeout for a broker that has not started yet. */
  static MqttWire open(AgentBroker broker, int party, Duration timeout, Consumer<String> log)
      throws IOException, InterruptedException {
    Topics topics = new Topics(broker.benchName(), broker.settings());
    MqttWire wire = new MqttWire(connect(broker, timeout, log), topics);
    try {
      wire.client.subscribe(topics.agent(party), (topic, frame, retained) -> wire.deliver(frame));
    } catch (IOException e) {
      wire.close();
      throw e;
    }
    return wire;
  }

  private static BrokerClient connect(AgentBroker broker, Duration timeout, Consumer<String> log)
      throws IOException, InterruptedException {
    long startNanos = System.nanoTime();
    for (boolean first = true; ; first = false) {
      try {
        return BrokerClient.connect(broker.settings(), broker.url(), "agent");
      } catch (IOException e) {
        if (e instanceof BrokerRefusedException
            || Duration.ofNanos(System.nanoTime() - startNanos).compareTo(timeout) > 0) {
          throw e;
        }
        if (first) {
          log.accept("waiting for the broker at " + broker.url());
        }
        Thread.sleep(RETRY_INTERVAL.toMillis());
      }
    }
  }

  private void deliver(String frame) {
    client.acknowledgeNow();
    receiver.accept(frame);
  }

  @Override
  public void listen(Consumer<String> newReceiver) {
    receiver = newReceiver;
  }

  @Override
  public boolean send(int party, String frame) {
    return client.offer(topics.agent(party), frame);
  }

  @Override
  public boolean isConnected() {
    return client.isConnected();
  }

  @Override
  public void close() {
    client.close();
  }
}
