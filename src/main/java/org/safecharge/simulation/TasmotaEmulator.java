package org.safecharge.simulation;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.emulation.Relays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Tasmota device, whose channel 1 is relay 0 here. It has no thread: its timers run out when a
 * command arrives or {@link #checkTimers} is called.
 */
public final class TasmotaEmulator extends Relays {
  private static final Logger LOG = LoggerFactory.getLogger(TasmotaEmulator.class);
  private static final long TENTH_NANOS = 100_000_000;
  private static final int LONGEST_IN_TENTHS = 111;
  private static final int RESTORE_LAST_STATE = 3;
  private static final int TIMER_SWITCHES_ON = 5;

  private final String topic;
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
  }

  public void connect(MessageBus newBroker) throws IOException {
    synchronized (this) {
      broker = newBroker;
    }
    listenTo(newBroker, "PowerOnState", this::onPowerOnState);
    for (int i = 0; i < channels(); i++) {
      int relay = i;
      listenTo(newBroker, "POWER" + (relay + 1), payload -> onPower(relay, payload));
      listenTo(newBroker, "PulseTime" + (relay + 1), payload -> onPulseTime(relay, payload));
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

  private void listenTo(MessageBus bus, String command, Consumer<String> action)
      throws IOException {
    bus.subscribe(
        "cmnd/" + topic + "/" + command,
        (payload, retained) -> {
          synchronized (this) {
            checkTimers();
            action.accept(payload);
          }
        });
  }

  private void onPower(int relay, String payload) {
    if (payload.equals("ON")) {
      command(relay, true);
      startTimer(relay);
    } else if (payload.equals("OFF")) {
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
    long tenths = setting <= LONGEST_IN_TENTHS ? setting : 10L * (setting - 100);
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
    String name = channels() == 1 ? "POWER" : "POWER" + (relay + 1);
    String state = isOn(relay) ? "ON" : "OFF";
    publish("RESULT", "{\"" + name + "\":\"" + state + "\"}");
    publish(name, state);
  }

  private void publish(String leaf, String payload) {
    try {
      broker.publish("stat/" + topic + "/" + leaf, payload);
    } catch (IOException e) {
      LOG.debug("The emulated plug {} is off the broker: {}", topic, e.getMessage());
    }
  }
}
