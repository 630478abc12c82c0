package org.safecharge.simulation;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.PasswordAuthentication;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends reports through a real broker and waits until the daemon has them. One thread at a time.
 */
final class ReportPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReportPublisher.class);

  /** Under the usual 5 s of a guard meter, so that one lost message does not trip the bench. */
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private static final Duration RECONNECT_INTERVAL = Duration.ofMillis(500);
  private static final int CONNECT_TIMEOUT_SECONDS = 10;
  private static final long POLL_NANOS = 100_000;
  private static final long SLOWEST_POLL_NANOS = 2_000_000;

  /** Fits in the default queue of common brokers. */
  private static final int BATCH = 500;

  private final String benchName;
  private final LongSupplier received;
  private final MqttAsyncClient client;
  private final MqttConnectOptions options = new MqttConnectOptions();
  private final Map<String, Long> lastSeqByTopic = new HashMap<>();
  private long lastConnectNanos;

  ReportPublisher(
      String benchName,
      String brokerUrl,
      @Nullable PasswordAuthentication login,
      LongSupplier received) {
    this.benchName = benchName;
    this.received = received;
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setMaxInflight(60_000);
    if (login != null) {
      options.setUserName(login.getUserName());
      options.setPassword(login.getPassword());
    }
    options.setConnectionTimeout(CONNECT_TIMEOUT_SECONDS);
    options.setSocketFactory(new NoDelaySockets());
    String clientId = "virtual-" + UUID.randomUUID().toString().substring(0, 13);
    try {
      client = new MqttAsyncClient(brokerUrl, clientId, new MemoryPersistence());
    } catch (MqttException e) {
      throw unreachable(brokerUrl, e);
    }
    try {
      connect();
    } catch (MqttException e) {
      close();
      throw unreachable(brokerUrl, e);
    }
  }

  private static UncheckedIOException unreachable(String brokerUrl, MqttException cause) {
    return new UncheckedIOException(
        "the virtual bench cannot reach the broker at " + brokerUrl, new IOException(cause));
  }

  private void connect() throws MqttException {
    lastConnectNanos = System.nanoTime();
    client.connect(options).waitForCompletion(CONNECT_TIMEOUT_SECONDS * 1000L);
  }

  /** Without a broker the reports are lost, as a real instrument's would be. */
  void deliver(List<InstrumentReport> reports) throws InterruptedException {
    try {
      if (!client.isConnected()
          && System.nanoTime() - lastConnectNanos > RECONNECT_INTERVAL.toNanos()) {
        connect();
      }
      for (int from = 0; from < reports.size(); from += BATCH) {
        List<InstrumentReport> batch =
            reports.subList(from, Math.min(reports.size(), from + BATCH));
        // Counting afresh for each batch forgets whatever was lost before it.
        long expected = received.getAsLong() + batch.size();
        for (InstrumentReport report : batch) {
          publish(report);
        }
        if (!awaitReceived(expected)) {
          LOG.debug("The daemon did not receive every simulated reading");
          return;
        }
      }
    } catch (MqttException e) {
      if (e.getCause() instanceof InterruptedException interrupt) {
        throw interrupt;
      }
      LOG.debug("Simulated readings were lost: {}", e.toString());
    }
  }

  private void publish(InstrumentReport report) throws MqttException {
    ObjectNode payload = JsonNodeFactory.instance.objectNode().put("value", report.value());
    String topic = "safecharge/" + benchName;
    if (report.source() == InstrumentReport.Source.METER) {
      topic += "/meter/" + report.id() + "/emr";
      payload.put("unit", "uW/cm2").put("x", report.position().x()).put("y", report.position().y());
    } else {
      topic += "/node/" + report.id() + "/power";
      payload.put("unit", "mW");
    }
    payload.put("seq", lastSeqByTopic.merge(topic, 1L, Long::sum)).put("simulated", true);
    client.publish(topic, payload.toString().getBytes(StandardCharsets.UTF_8), 1, false);
  }

  private boolean awaitReceived(long expected) throws InterruptedException {
    long seen = received.getAsLong();
    long progressNanos = System.nanoTime();
    while (seen < expected) {
      long stalledNanos = System.nanoTime() - progressNanos;
      if (!client.isConnected() || stalledNanos > TIMEOUT.toNanos()) {
        return false;
      }
      LockSupport.parkNanos(Math.min(SLOWEST_POLL_NANOS, POLL_NANOS + stalledNanos / 4));
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      long now = received.getAsLong();
      if (now != seen) {
        seen = now;
        progressNanos = System.nanoTime();
      }
    }
    return true;
  }

  @Override
  public void close() {
    try {
      if (client.isConnected()) {
        client.disconnect(0).waitForCompletion(1000);
      }
    } catch (MqttException e) {
      LOG.debug("The virtual bench did not disconnect cleanly: {}", e.toString());
    }
    try {
      client.close(true);
    } catch (MqttException e) {
      LOG.debug("The virtual bench's client did not close: {}", e.toString());
    }
  }
}
