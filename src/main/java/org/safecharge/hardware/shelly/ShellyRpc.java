package org.safecharge.hardware.shelly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.Permit;

/**
 * Calls to one Shelly over MQTT. Each request has an id of its own, so a reply that is late,
 * repeated or retained is never taken for another's.
 */
final class ShellyRpc {
  private static final Duration REPLY_TIMEOUT = Duration.ofMillis(700);
  private static final Duration POLL_INTERVAL = Duration.ofMillis(10);
  private static final int ATTEMPTS = 2;

  /** A plug may still be joining a broker that has only just started. */
  private static final int FIRST_CONTACT_ATTEMPTS = 4;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final String topic;
  private final MessageBus broker;

  /** The device replies on this topic followed by /rpc. */
  private final String source = "safecharge-" + UUID.randomUUID().toString().substring(0, 8);

  private final Map<Integer, CompletableFuture<JsonNode>> awaited = new ConcurrentHashMap<>();
  private int lastId;
  private boolean subscribed;
  private boolean everCalled;

  ShellyRpc(String topic, MessageBus broker) {
    this.topic = topic;
    this.broker = broker;
  }

  /** As {@link #callOnce}, for calls that are safe to repeat. */
  List<JsonNode> call(List<ShellyCall> calls) throws DeviceException {
    int attempts = everCalled ? ATTEMPTS : FIRST_CONTACT_ATTEMPTS;
    everCalled = true;
    return call(calls, attempts);
  }

  /** Sends all the calls without waiting in between, and returns their results in order. */
  List<JsonNode> callOnce(List<ShellyCall> calls) throws DeviceException {
    return call(calls, 1);
  }

  DeviceException failure(String cause) {
    return new DeviceException(this + ": " + cause);
  }

  private List<JsonNode> call(List<ShellyCall> calls, int attempts) throws DeviceException {
    try {
      for (int attempt = 0; attempt < attempts; attempt++) {
        List<CompletableFuture<JsonNode>> replies = send(calls);
        if (arriveInTime(replies)) {
          return results(calls, replies);
        }
      }
    } catch (IOException e) {
      throw new DeviceException(this + ": " + e.getMessage(), e);
    } finally {
      awaited.clear();
    }
    throw failure(
        "no answer to a request on "
            + topic
            + "/rpc; check that the device is on this broker, its MQTT prefix, and that RPC over MQTT is enabled");
  }

  private List<CompletableFuture<JsonNode>> send(List<ShellyCall> calls) throws IOException {
    if (!subscribed) {
      broker.subscribe(source + "/rpc", this::onReply);
      subscribed = true;
    }
    List<CompletableFuture<JsonNode>> replies = new ArrayList<>();
    for (ShellyCall call : calls) {
      lastId = lastId % Integer.MAX_VALUE + 1;
      CompletableFuture<JsonNode> reply = new CompletableFuture<>();
      awaited.put(lastId, reply);
      replies.add(reply);
      ObjectNode frame =
          JSON.createObjectNode().put("id", lastId).put("src", source).put("method", call.method());
      frame
          .putObject("params")
          .put("id", call.channel())
          .setAll(JSON.<ObjectNode>valueToTree(call.arguments()));
      broker.publish(topic + "/rpc", frame.toString());
    }
    return replies;
  }

  private void onReply(String payload, boolean retained) {
    try {
      JsonNode reply = JSON.readTree(payload);
      CompletableFuture<JsonNode> waiting = awaited.get(reply.path("id").asInt());
      if (waiting != null && !retained) {
        waiting.complete(reply);
      }
    } catch (IOException e) {
      // An unreadable reply counts as none.
    }
  }

  /** Waits through interrupts, because an interrupted thread must still be able to switch off. */
  private static boolean arriveInTime(List<CompletableFuture<JsonNode>> replies) {
    CompletableFuture<Void> all =
        CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new));
    long deadline = System.nanoTime() + REPLY_TIMEOUT.toNanos();
    while (!all.isDone() && deadline - System.nanoTime() > 0) {
      Permit.check();
      all.copy().completeOnTimeout(null, POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS).join();
    }
    return all.isDone();
  }

  private List<JsonNode> results(List<ShellyCall> calls, List<CompletableFuture<JsonNode>> replies)
      throws DeviceException {
    List<JsonNode> results = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      JsonNode reply = replies.get(i).join();
      if (!reply.has("result")) {
        throw failure(
            calls.get(i)
                + " was refused ("
                + reply.path("error")
                + "); check that the device has this channel, and is in the switch profile");
      }
      results.add(reply.get("result"));
    }
    return results;
  }

  @Override
  public String toString() {
    return "Shelly " + topic;
  }
}
