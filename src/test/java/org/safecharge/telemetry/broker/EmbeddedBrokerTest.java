package org.safecharge.telemetry.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.telemetry.TestPublisher;

class EmbeddedBrokerTest {
  @Test
  void keepsRetainedMessagesForLaterSubscribers() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0);
        TestPublisher client = new TestPublisher(broker.url())) {
      client.publishRetained("a/b", "old");
      client.publishRetained("a/b", "new");
      List<String> heard = client.listenTo("a/b");
      await().untilAsserted(() -> assertThat(heard).containsExactly("new"));
    }
  }

  @Test
  void explainsAPortInUse() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0)) {
      assertThatThrownBy(() -> EmbeddedBroker.start(broker.port()))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("127.0.0.1:" + broker.port())
          .hasMessageContaining("mqtt.port");
    }
  }
}
