package org.safecharge.hardware.tasmota;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Switch;
import org.safecharge.model.BadInputException;

/**
 * A Tasmota plug or power strip. Its PulseTime is the lease, and is confirmed before any "on". The
 * firmware takes one packet every 50 ms, so each call needs one round trip for all relays.
 */
final class TasmotaSwitch implements Switch {
  private static final Duration LEASE = Duration.ofSeconds(2);
  private static final int PULSE_TENTHS = (int) (LEASE.toMillis() / 100);

  /** Leaves an "on" half a second to arrive before the timer that it renews runs out. */
  private static final Duration LATEST_RENEWAL = LEASE.minusMillis(500);

  /**
   * How long confirmed timer settings are trusted, so that a strip needs them once, not eight
   * times.
   */
  private static final Duration SETTINGS_LIFETIME = Duration.ofSeconds(1);

  private final TasmotaDialogue plug;
  private final Set<Integer> usedChannels;
  private final LongSupplier nanoClock;

  /** The channels that are on, and the earliest that each one's timer can last have started. */
  private final Map<Integer, Long> timerStartNanos = new TreeMap<>();

  private boolean pulseTimeRestartsTimer;
  private OptionalLong settingsSentNanos = OptionalLong.empty();

  TasmotaSwitch(
      TasmotaSpec spec, Set<Integer> usedChannels, MessageBus broker, LongSupplier nanoClock) {
    this.plug = new TasmotaDialogue(spec.topic(), broker);
    this.usedChannels = new TreeSet<>(usedChannels);
    this.nanoClock = nanoClock;
  }

  @Override
  public Feedback feedback() {
    return Feedback.READ_BACK;
  }

  @Override
  public void set(int channel, boolean on) throws DeviceException {
    requireState(setAndRead(channel, on), channel, on);
  }

  @Override
  public Map<Integer, OutputState> setAndRead(int channel, boolean on) throws DeviceException {
    if (!usedChannels.contains(channel)) {
      throw new BadInputException(plug + " serves channels " + usedChannels + ", not " + channel);
    }
    timerStartNanos.remove(channel);
    if (!on) {
      return statesIn(plug.exchange(List.of(TasmotaCommand.power(channel, false)), stateQuery()));
    }
    if (settingsSentNanos.isEmpty()
        || isOlderThan(SETTINGS_LIFETIME, settingsSentNanos.getAsLong())
        || plug.mayHaveLateResults()) {
      setTimers(List.of());
    }
    return switchOn(channel);
  }

  /** Clears the device's queue first: it could delay the "off", or hold another client's "on". */
  @Override
  public void allOff() throws DeviceException {
    timerStartNanos.clear();
    settingsSentNanos = OptionalLong.empty();
    List<TasmotaCommand> batch = new ArrayList<>();
    usedChannels.forEach(channel -> batch.add(TasmotaCommand.power(channel, false).unawaited()));
    batch.add(TasmotaCommand.BOOT_OFF);
    batch.addAll(stateQuery());
    Map<Integer, OutputState> states =
        statesIn(plug.exchange(List.of(TasmotaCommand.CLEAR_BACKLOG), batch));
    for (int channel : usedChannels) {
      requireState(states, channel, false);
    }
  }

  @Override
  public Map<Integer, OutputState> read() throws DeviceException {
    return statesIn(plug.exchange(List.of(), stateQuery()));
  }

  @Override
  public Optional<Duration> lease() {
    return Optional.of(LEASE);
  }

  /**
   * Setting PulseTime restarts the timer and cannot switch anything on, however late it arrives.
   * Only the firmware's source says so, though. Until this plug has shown it, the documented "on"
   * follows, and only while the timer is sure to be running.
   */
  @Override
  public void renewLease() throws DeviceException {
    List<Integer> channelsOn = List.copyOf(timerStartNanos.keySet());
    if (channelsOn.isEmpty()) {
      return;
    }
    if (pulseTimeRestartsTimer) {
      setTimers(List.of());
      return;
    }
    int probe = Collections.min(channelsOn, Comparator.comparing(timerStartNanos::get));
    TasmotaCommand ask = TasmotaCommand.askPulseTime(probe);
    List<JsonNode> results = setTimers(List.of(ask));
    JsonNode after = results.get(2 + List.copyOf(usedChannels).indexOf(probe));
    pulseTimeRestartsTimer =
        TasmotaCommand.remainingTenths(after, probe)
            > TasmotaCommand.remainingTenths(results.get(0), probe);
    if (!pulseTimeRestartsTimer) {
      for (int channel : channelsOn) {
        renewByOn(channel);
      }
    }
  }

  private void renewByOn(int channel) throws DeviceException {
    Long startNanos = timerStartNanos.remove(channel);
    if (startNanos == null || isOlderThan(LATEST_RENEWAL, startNanos)) {
      throw plug.failure("the lease of channel " + channel + " was not renewed in time");
    }
    requireState(switchOn(channel), channel, true);
  }

  /** Sent once only: a repeat could arrive after the timer that the first one started. */
  private Map<Integer, OutputState> switchOn(int channel) throws DeviceException {
    long sentNanos = nanoClock.getAsLong();
    List<JsonNode> results =
        plug.exchangeOnce(List.of(TasmotaCommand.power(channel, true)), stateQuery());
    timerStartNanos.put(channel, sentNanos);
    return statesIn(results);
  }

  /** Gives the results of the questions, of PowerOnState, and of each channel's timer, in order. */
  private List<JsonNode> setTimers(List<TasmotaCommand> questionsFirst) throws DeviceException {
    List<TasmotaCommand> batch = new ArrayList<>(questionsFirst);
    batch.add(TasmotaCommand.BOOT_OFF);
    usedChannels.forEach(channel -> batch.add(TasmotaCommand.setPulseTime(channel, PULSE_TENTHS)));
    long sentNanos = nanoClock.getAsLong();
    settingsSentNanos = OptionalLong.empty();
    List<JsonNode> results = plug.exchange(List.of(), batch);
    settingsSentNanos = OptionalLong.of(sentNanos);
    return results;
  }

  /** The words for on and off are asked for each time, as any client can change or swap them. */
  private List<TasmotaCommand> stateQuery() {
    // The plug answers in order, so once it has answered another question, late results are past.
    return plug.mayHaveLateResults()
        ? List.of(
            TasmotaCommand.ASK_POWER_ON_STATE,
            TasmotaCommand.ASK_STATE_TEXT,
            TasmotaCommand.ASK_STATE)
        : List.of(TasmotaCommand.ASK_STATE_TEXT, TasmotaCommand.ASK_STATE);
  }

  /** Takes the results of an exchange that ended with {@link #stateQuery}. */
  private Map<Integer, OutputState> statesIn(List<JsonNode> results) {
    JsonNode stateText = results.get(results.size() - 2);
    JsonNode state = results.get(results.size() - 1);
    Map<Integer, OutputState> states = new LinkedHashMap<>();
    for (int channel : usedChannels) {
      states.put(channel, TasmotaCommand.relayState(stateText, state, channel));
    }
    timerStartNanos.keySet().removeIf(channel -> states.get(channel) != OutputState.ON);
    return states;
  }

  private void requireState(Map<Integer, OutputState> states, int channel, boolean on)
      throws DeviceException {
    OutputState found = states.get(channel);
    if (found == OutputState.UNKNOWN) {
      throw plug.failure(
          "the state of relay "
              + channel
              + " cannot be read; check that the device has this channel, and that StateText1 and StateText2 differ");
    }
    if (found != OutputState.of(on)) {
      throw plug.failure(
          "relay " + channel + (on ? " stays off" : " stays on; cut its power by hand"));
    }
  }

  private boolean isOlderThan(Duration age, long nanos) {
    return nanoClock.getAsLong() - nanos > age.toNanos();
  }

  @Override
  public void close() {
    timerStartNanos.clear();
  }
}
