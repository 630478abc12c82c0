package org.safecharge.hardware.tasmota;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.emulation.WifiTiming;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Tasmota device, whose channel 1 is relay 0 here. It takes one packet every 50 ms of real time,
 * over a network with a delay. Its timers follow the given clock, and run out when a command
 * arrives or {@link #checkTimers} is called.
 */
public final class TasmotaEmulator extends Relays {
  private static final Logger LOG = LoggerFactory.getLogger(TasmotaEmulator.class);
  private static final long TENTH_NANOS = 100_000_000;
  private static final int MAX_IN_TENTHS = 111;
  private static final int RESTORE_LAST_STATE = 3;
  private static final int TIMER_SWITCHES_ON = 5;

  private static final Duration WIFI_ROUND_TRIP = Duration.ofMillis(66);
  private static final Duration PACKET_INTERVAL = Duration.ofMillis(50);
  private static final Duration BACKLOG_PAUSE = Duration.ofMillis(200);
  private static final int MAX_BACKLOG = 30;

  private final String topic;
  private final Map<String, Consumer<String>> commands = new LinkedHashMap<>();
  private final Deque<String> backlog = new ArrayDeque<>();
  private final String[] stateTexts = {"OFF", "ON", "TOGGLE", "HOLD"};
  private volatile @Nullable WifiTiming timing = new WifiTiming(WIFI_ROUND_TRIP, PACKET_INTERVAL);
  private final LongSupplier nanoClock;
  private final int[] pulseTimes;
  private final Map<Integer, Long> timerEndNanos = new TreeMap<>();
  private MessageBus broker = MessageBus.NONE;
  private int powerOnState = RESTORE_LAST_STATE;
  private boolean pulseTimeRestartsTimer = true;

  public TasmotaEmulator(String topic, int relays, LongSupplier nanoClock) {
    super(relays);
    this.topic = topic;
    this.nanoClock = nanoClock;
    this.pulseTimes = new int[relays];
    commands.put("Backlog", payload -> onBacklog(payload, true));
    commands.put("Backlog0", payload -> onBacklog(payload, false));
    commands.put("PowerOnState", this::onPowerOnState);
    commands.put("State", payload -> reportState());
    commands.put("StateText", payload -> reportStateTexts());
    for (int i = 0; i < stateTexts.length; i++) {
      int index = i;
      commands.put("StateText" + (index + 1), payload -> onStateText(index, payload));
    }
    for (int i = 0; i < relays; i++) {
      int relay = i;
      commands.put("POWER" + (relay + 1), payload -> onPower(relay, payload));
      commands.put("PulseTime" + (relay + 1), payload -> onPulseTime(relay, payload));
    }
  }

  /** Sets the network's delay there and back, which is otherwise 66 ms. */
  public TasmotaEmulator withRoundTrip(Duration roundTrip) {
    timing = new WifiTiming(roundTrip, PACKET_INTERVAL);
    return this;
  }

  /** Obeys and answers at once, on the sender's thread, as no real device does. */
  public TasmotaEmulator withoutDelays() {
    timing = null;
    return this;
  }

  public void connect(MessageBus newBroker) throws IOException {
    synchronized (this) {
      broker = newBroker;
    }
    for (String command : commands.keySet()) {
      newBroker.subscribe(
          "cmnd/" + topic + "/" + command,
          (payload, retained) -> schedule(WifiTiming::receive, () -> execute(command, payload)));
    }
  }

  /** Behaves as the manual alone promises, where nothing but "on" starts the timer. */
  public synchronized void restartTimerOnlyByOn() {
    pulseTimeRestartsTimer = false;
  }

  public synchronized int powerOnState() {
    return powerOnState;
  }

  public synchronized void checkTimers() {
    for (int relay : List.copyOf(timerEndNanos.keySet())) {
      if (remainingNanos(relay) == 0) {
        timerEndNanos.remove(relay);
        command(relay, powerOnState == TIMER_SWITCHES_ON);
        reportPower(relay);
      }
    }
  }

  private void schedule(BiConsumer<WifiTiming, Runnable> when, Runnable task) {
    WifiTiming current = timing;
    if (current == null) {
      task.run();
    } else {
      when.accept(current, task);
    }
  }

  private synchronized void execute(String command, String payload) {
    checkTimers();
    commands.getOrDefault(command, unused -> reply("Command", "Unknown")).accept(payload);
  }

  /** Both kinds of backlog share one queue, which later packets overtake. */
  private void onBacklog(String payload, boolean pausing) {
    if (payload.isEmpty()) {
      reply("Backlog", backlog.isEmpty() ? "Empty" : "Aborted");
      backlog.clear();
      return;
    }
    Arrays.stream(payload.split(";")).limit(MAX_BACKLOG - backlog.size()).forEach(backlog::add);
    runBacklog(pausing);
  }

  private synchronized void runBacklog(boolean pausing) {
    while (!backlog.isEmpty()) {
      String[] words = backlog.remove().strip().split(" ", 2);
      execute(words[0], words.length > 1 ? words[1] : "");
      if (pausing) {
        schedule((time, task) -> time.after(BACKLOG_PAUSE, task), () -> runBacklog(true));
        return;
      }
    }
  }

  private void onStateText(int index, String payload) {
    if (!payload.isEmpty()) {
      stateTexts[index] = payload;
    }
    reply("StateText" + (index + 1), stateTexts[index]);
  }

  private void reportStateTexts() {
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < stateTexts.length; i++) {
      result.put("StateText" + (i + 1), stateTexts[i]);
    }
    publish("RESULT", result.toString());
  }

  private void reportState() {
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    result.put("Time", "1970-01-01T00:01:00").put("Uptime", "0T00:01:00").put("UptimeSec", 60);
    for (int relay = 0; relay < channels(); relay++) {
      result.put(powerName(relay), powerText(relay));
    }
    result.putObject("Wifi").put("AP", 1).put("RSSI", 70);
    publish("RESULT", result.toString());
  }

  private void onPower(int relay, String payload) {
    if (payload.equals("1") || payload.equalsIgnoreCase("ON")) {
      command(relay, true);
      startTimer(relay);
    } else if (payload.equals("0") || payload.equalsIgnoreCase("OFF")) {
      command(relay, false);
      timerEndNanos.remove(relay);
    }
    reportPower(relay);
  }

  private void onPulseTime(int relay, String payload) {
    if (payload.matches("\\d{1,5}")) {
      pulseTimes[relay] = Integer.parseInt(payload);
      if (pulseTimeRestartsTimer) {
        startTimer(relay);
      }
    }
    publish(
        "RESULT",
        String.format(
            Locale.ROOT,
            "{\"PulseTime%d\":{\"Set\":%d,\"Remaining\":%d}}",
            relay + 1,
            pulseTimes[relay],
            remainingNanos(relay) / TENTH_NANOS));
  }

  private void onPowerOnState(String payload) {
    if (payload.matches("[0-5]")) {
      powerOnState = Integer.parseInt(payload);
    }
    publish("RESULT", "{\"PowerOnState\":" + powerOnState + "}");
  }

  private void startTimer(int relay) {
    int setting = pulseTimes[relay];
    long tenths = setting <= MAX_IN_TENTHS ? setting : 10L * (setting - 100);
    if (tenths == 0) {
      timerEndNanos.remove(relay);
    } else {
      timerEndNanos.put(relay, nanoClock.getAsLong() + tenths * TENTH_NANOS);
    }
  }

  private long remainingNanos(int relay) {
    Long end = timerEndNanos.get(relay);
    return end == null ? 0 : Math.max(0, end - nanoClock.getAsLong());
  }

  private void reportPower(int relay) {
    reply(powerName(relay), powerText(relay));
    publish(powerName(relay), powerText(relay));
  }

  private String powerName(int relay) {
    return channels() == 1 ? "POWER" : "POWER" + (relay + 1);
  }

  private String powerText(int relay) {
    return stateTexts[isOn(relay) ? 1 : 0];
  }

  private void reply(String name, String value) {
    publish("RESULT", JsonNodeFactory.instance.objectNode().put(name, value).toString());
  }

  private void publish(String leaf, String payload) {
    MessageBus bus = broker;
    schedule(WifiTiming::send, () -> deliver(bus, leaf, payload));
  }

  private void deliver(MessageBus bus, String leaf, String payload) {
    try {
      bus.publish("stat/" + topic + "/" + leaf, payload);
    } catch (IOException e) {
      LOG.debug("The emulated plug {} is off the broker: {}", topic, e.getMessage());
    }
  }
}
