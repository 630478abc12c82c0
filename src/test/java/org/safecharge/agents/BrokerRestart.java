package org.safecharge.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.client.BrokerClient;

/** Kills the broker in the middle of a run, once a frame of some round has passed through it. */
final class BrokerRestart implements AutoCloseable {
  private final Mosquitto mosquitto;
  private final BrokerClient watcher;
  private final CountDownLatch stopped = new CountDownLatch(1);

  BrokerRestart(Mosquitto mosquitto, String benchName, int round) throws IOException {
    this.mosquitto = mosquitto;
    watcher =
        BrokerClient.connect(MqttSettings.outside(mosquitto.url()), mosquitto.url(), "watcher");
    watcher.subscribe(
        "safecharge/" + benchName + "/agents/0", (topic, text, retained) -> stopAt(round, text));
  }

  private void stopAt(int round, String text) {
    if (stopped.getCount() > 0
        && AgentJson.read(text, AgentMessage.class).orElseThrow().round() >= round) {
      mosquitto.stop();
      stopped.countDown();
    }
  }

  /** Returns once the broker is down. */
  void awaitStop() throws InterruptedException {
    assertThat(stopped.await(2, TimeUnit.MINUTES)).isTrue();
  }

  @Override
  public void close() {
    watcher.close();
  }
}
