package org.safecharge.hardware.shelly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.emulation.WifiTiming;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Shelly with RPC over MQTT. As Shelly's documents allow, its timer flips a relay either way, its
 * status keeps the fields of a timer that has ended, and some replies come twice. It starts set to
 * restore its relays after a power cut. No timing is documented, so it gets a slow network and one
 * request every 20 ms of real time. Its timers follow the given clock.
 */
public final class ShellyEmulator extends Relays {
  private static final Logger LOG = LoggerFactory.getLogger(ShellyEmulator.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration WIFI_ROUND_TRIP = Duration.ofMillis(66);
  private static final Duration PACKET_INTERVAL = Duration.ofMillis(20);
  private static final int REPLIES_PER_DUPLICATE = 3;

  /** What the firmware does with {@code toggle_after}. The documents leave a second one open. */
  enum TimerBehaviour {
    RESTARTS,
    KEEPS_RUNNING,
    IGNORED
  }

  private final String topic;
  private final LongSupplier nanoClock;
  private final long bootNanos;
  private final List<ObjectNode> configs = new ArrayList<>();
  private final List<ObjectNode> statuses = new ArrayList<>();
  private final Map<Integer, Long> timerEndNanos = new TreeMap<>();
  private volatile @Nullable WifiTiming timing = new WifiTiming(WIFI_ROUND_TRIP, PACKET_INTERVAL);
  private TimerBehaviour timerBehaviour = TimerBehaviour.RESTARTS;
  private long replies;

  public ShellyEmulator(String topic, int relays, LongSupplier nanoClock) {
    super(relays);
    this.topic = topic;
    this.nanoClock = nanoClock;
    bootNanos = nanoClock.getAsLong();
    for (int id = 0; id < relays; id++) {
      configs.add(
          JSON.createObjectNode()
              .put("id", id)
              .put("initial_state", "restore_last")
              .put("auto_on", false)
              .put("auto_on_delay", 60.0));
      statuses.add(JSON.createObjectNode().put("id", id).put("source", "init"));
    }
  }

  /** Obeys and answers at once, on the sender's thread, as no real device does. */
  public ShellyEmulator withoutDelays() {
    timing = null;
    return this;
  }

  public void connect(MessageBus broker) throws IOException {
    broker.subscribe(
        topic + "/rpc",
        (frame, retained) -> schedule(WifiTiming::receive, () -> answer(broker, frame)));
  }

  public synchronized void checkTimers() {
    long now = nanoClock.getAsLong();
    for (Map.Entry<Integer, Long> timer : new TreeMap<>(timerEndNanos).entrySet()) {
      if (now - timer.getValue() >= 0) {
        move(timer.getKey(), !isOn(timer.getKey()), "timer");
      }
    }
  }

  synchronized void setTimerBehaviour(TimerBehaviour behaviour) {
    timerBehaviour = behaviour;
  }

  /** The live configuration, which a test may change as the device's web page would. */
  synchronized ObjectNode config(int id) {
    return configs.get(id);
  }

  private void schedule(BiConsumer<WifiTiming, Runnable> when, Runnable task) {
    WifiTiming current = timing;
    if (current == null) {
      task.run();
    } else {
      when.accept(current, task);
    }
  }

  private synchronized void answer(MessageBus broker, String frame) {
    JsonNode request;
    try {
      request = JSON.readTree(frame);
    } catch (IOException e) {
      return;
    }
    checkTimers();
    String source = request.path("src").asText();
    ObjectNode reply =
        JSON.createObjectNode()
            .put("id", request.path("id").asInt())
            .put("src", topic)
            .put("dst", source);
    execute(request.path("method").asText(), request.path("params"), reply);
    String text = reply.toString();
    int copies = ++replies % REPLIES_PER_DUPLICATE == 0 ? 2 : 1;
    for (int copy = 0; copy < copies; copy++) {
      schedule(WifiTiming::send, () -> deliver(broker, source + "/rpc", text));
    }
  }

  private void execute(String method, JsonNode params, ObjectNode reply) {
    int id = params.path("id").asInt(-1);
    if (id < 0 || id >= channels()) {
      reply
          .putObject("error")
          .put("code", -105)
          .put("message", "Argument 'id', value " + id + " not found!");
      return;
    }
    switch (method) {
      case "Switch.Set" -> {
        reply.putObject("result").put("was_on", isOn(id));
        set(id, params.path("on").asBoolean(), params.path("toggle_after").asDouble());
      }
      case "Switch.GetStatus" -> reply.set("result", statuses.get(id).put("output", isOn(id)));
      case "Switch.GetConfig" -> reply.set("result", configs.get(id));
      case "Switch.SetConfig" -> {
        params
            .path("config")
            .properties()
            .forEach(key -> configs.get(id).set(key.getKey(), key.getValue()));
        reply.putObject("result").put("restart_required", false);
      }
      default ->
          reply.putObject("error").put("code", 404).put("message", "No handler for " + method);
    }
  }

  private void set(int id, boolean on, double toggleAfterSeconds) {
    if (on && isOn(id) && timerBehaviour == TimerBehaviour.KEEPS_RUNNING) {
      return;
    }
    move(id, on, "MQTT");
    if (toggleAfterSeconds > 0 && timerBehaviour != TimerBehaviour.IGNORED) {
      startTimer(id, toggleAfterSeconds);
    }
  }

  private void move(int id, boolean on, String source) {
    command(id, on);
    timerEndNanos.remove(id);
    statuses.get(id).put("source", source);
    if (!on && configs.get(id).path("auto_on").asBoolean()) {
      startTimer(id, configs.get(id).path("auto_on_delay").asDouble());
    }
  }

  /** The start is in hundredths of a second, on a clock that was never set. */
  private void startTimer(int id, double seconds) {
    long now = nanoClock.getAsLong();
    timerEndNanos.put(id, now + Math.round(seconds * 1e9));
    statuses
        .get(id)
        .put("timer_started_at", Math.floor((now - bootNanos) / 1e7) / 100)
        .put("timer_duration", seconds);
  }

  private void deliver(MessageBus broker, String replyTopic, String reply) {
    try {
      broker.publish(replyTopic, reply);
    } catch (IOException e) {
      LOG.debug("The emulated Shelly {} is off the broker: {}", topic, e.getMessage());
    }
  }
}
