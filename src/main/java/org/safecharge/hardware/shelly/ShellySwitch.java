package org.safecharge.hardware.shelly;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Switch;
import org.safecharge.model.BadInputException;

/**
 * A Shelly's relays. Every "on" carries {@code toggle_after}, which is the lease, and counts only
 * once the device's status shows a timer of that length that has started anew.
 */
final class ShellySwitch implements Switch {
  private static final Duration LEASE = Duration.ofSeconds(2);

  /** Leaves an "on" half a second to arrive before the timer that it renews runs out. */
  private static final Duration LATEST_RENEWAL = LEASE.minusMillis(500);

  /**
   * A timer that the device has confirmed.
   *
   * @param sentNanos the earliest that it can have started, by this computer's clock
   * @param startedAt when it started by the device's clock, which need not be right
   */
  private record Timer(long sentNanos, JsonNode startedAt) {}

  private final ShellyRpc device;
  private final List<Integer> usedChannels;
  private final LongSupplier nanoClock;
  private final Map<Integer, Timer> timers = new TreeMap<>();

  ShellySwitch(
      ShellySpec spec, Set<Integer> usedChannels, MessageBus broker, LongSupplier nanoClock) {
    this.device = new ShellyRpc(spec.topic(), broker);
    this.usedChannels = usedChannels.stream().sorted().toList();
    this.nanoClock = nanoClock;
  }

  @Override
  public Feedback feedback() {
    return Feedback.READ_BACK;
  }

  @Override
  public void set(int channel, boolean on) throws DeviceException {
    setAndRead(channel, on);
  }

  @Override
  public Map<Integer, OutputState> setAndRead(int channel, boolean on) throws DeviceException {
    if (!usedChannels.contains(channel)) {
      throw new BadInputException(device + " serves channels " + usedChannels + ", not " + channel);
    }
    timers.remove(channel);
    return on ? switchOn(channel) : switchOff(List.of(channel));
  }

  @Override
  public void allOff() throws DeviceException {
    timers.clear();
    switchOff(usedChannels);
    makeConfigSafe(usedChannels, device.call(each(usedChannels, ShellyCall::getConfig)));
  }

  @Override
  public Map<Integer, OutputState> read() throws DeviceException {
    return states(statuses(device.call(thenStatus(List.of()))));
  }

  @Override
  public Optional<Duration> lease() {
    return Optional.of(LEASE);
  }

  /**
   * Only another "on" restarts the timer, and it would also close a relay that has opened. So it is
   * sent only to a relay that has just been read as on, while its timer is sure to be running.
   */
  @Override
  public void renewLease() throws DeviceException {
    if (!timers.isEmpty()) {
      read();
    }
    List<Integer> channels = List.copyOf(timers.keySet());
    if (channels.isEmpty()) {
      return;
    }
    long sentNanos = nanoClock.getAsLong();
    if (timers.values().stream()
        .anyMatch(timer -> sentNanos - timer.sentNanos() > LATEST_RENEWAL.toNanos())) {
      throw switchOffBecause(channels, "the device confirmed no renewal of the lease in time");
    }
    List<JsonNode> results =
        device.callOnce(thenStatus(each(channels, channel -> ShellyCall.on(channel, LEASE))));
    Map<Integer, JsonNode> statuses = statuses(results);
    for (int i = 0; i < channels.size(); i++) {
      int channel = channels.get(i);
      JsonNode status = Objects.requireNonNull(statuses.get(channel));
      if (!results.get(i).path("was_on").asBoolean() || !isLeased(status)) {
        throw switchOffBecause(
            channels,
            "relay " + channel + " opened or lost its timer while its lease was being renewed");
      }
      // An unchanged start may be a coarse clock. It confirms nothing, so the deadline stays.
      if (!startOf(status).equals(Objects.requireNonNull(timers.get(channel)).startedAt())) {
        timers.put(channel, new Timer(sentNanos, startOf(status)));
      }
    }
  }

  @Override
  public void close() {
    timers.clear();
  }

  private Map<Integer, OutputState> switchOn(int channel) throws DeviceException {
    // The status keeps the fields of a timer that has ended, so only a new start proves anything.
    List<JsonNode> before =
        device.call(List.of(ShellyCall.getConfig(channel), ShellyCall.getStatus(channel)));
    makeConfigSafe(List.of(channel), before.subList(0, 1));
    long sentNanos = nanoClock.getAsLong();
    // Sent once only: a repeat could arrive after the timer that the first one started.
    Map<Integer, JsonNode> statuses =
        statuses(device.callOnce(thenStatus(List.of(ShellyCall.on(channel, LEASE)))));
    JsonNode status = Objects.requireNonNull(statuses.get(channel));
    if (stateOf(status) != OutputState.ON) {
      throw switchOffBecause(
          List.of(channel),
          "relay "
              + channel
              + " stays off"
              + (status.has("errors") ? "; the device reports " + status.get("errors") : ""));
    }
    if (!isLeased(status) || startOf(status).equals(startOf(before.get(1)))) {
      throw switchOffBecause(
          List.of(channel),
          "relay "
              + channel
              + " shows no new timer, so it would stay on if the daemon died; update the firmware, and give the device a time server");
    }
    timers.put(channel, new Timer(sentNanos, startOf(status)));
    return states(statuses);
  }

  private Map<Integer, OutputState> switchOff(List<Integer> channels) throws DeviceException {
    channels.forEach(timers::remove);
    Map<Integer, OutputState> states =
        states(statuses(device.call(thenStatus(each(channels, ShellyCall::off)))));
    for (int channel : channels) {
      if (states.get(channel) != OutputState.OFF) {
        throw device.failure("relay " + channel + " is not confirmed off; cut its power by hand");
      }
    }
    return states;
  }

  private DeviceException switchOffBecause(List<Integer> channels, String cause)
      throws DeviceException {
    switchOff(channels);
    return device.failure(cause);
  }

  /** The configuration is in flash memory, so it is written only when it is wrong. */
  private void makeConfigSafe(List<Integer> channels, List<JsonNode> configs)
      throws DeviceException {
    List<Integer> unsafe =
        IntStream.range(0, channels.size())
            .filter(i -> !ShellyCall.isSafeConfig(configs.get(i)))
            .mapToObj(channels::get)
            .toList();
    if (unsafe.isEmpty()) {
      return;
    }
    device.call(each(unsafe, ShellyCall::setSafeConfig));
    // An earlier "off" may have started the auto-on timer, which another one cancels.
    switchOff(unsafe);
    if (!device.call(each(unsafe, ShellyCall::getConfig)).stream()
        .allMatch(ShellyCall::isSafeConfig)) {
      throw device.failure(
          "it could switch on by itself; set its action on power-on to off, and disable its auto-on timer");
    }
  }

  private static List<ShellyCall> each(List<Integer> channels, Function<Integer, ShellyCall> call) {
    return channels.stream().map(call).toList();
  }

  private List<ShellyCall> thenStatus(List<ShellyCall> first) {
    return Stream.concat(first.stream(), usedChannels.stream().map(ShellyCall::getStatus)).toList();
  }

  /** Takes the results of calls that were made with {@link #thenStatus}. */
  private Map<Integer, JsonNode> statuses(List<JsonNode> results) {
    int first = results.size() - usedChannels.size();
    Map<Integer, JsonNode> statuses = new LinkedHashMap<>();
    for (int i = 0; i < usedChannels.size(); i++) {
      statuses.put(usedChannels.get(i), results.get(first + i));
    }
    return statuses;
  }

  /** Also forgets the timers of relays that have opened, so that no renewal closes them. */
  private Map<Integer, OutputState> states(Map<Integer, JsonNode> statuses) {
    Map<Integer, OutputState> states = new LinkedHashMap<>();
    statuses.forEach((channel, status) -> states.put(channel, stateOf(status)));
    timers.keySet().removeIf(channel -> states.get(channel) != OutputState.ON);
    return states;
  }

  private static OutputState stateOf(JsonNode status) {
    JsonNode output = status.path("output");
    return output.isBoolean() ? OutputState.of(output.booleanValue()) : OutputState.UNKNOWN;
  }

  private static boolean isLeased(JsonNode status) {
    return stateOf(status) == OutputState.ON
        && startOf(status).isNumber()
        && status.path("timer_duration").asDouble() == (double) LEASE.toSeconds();
  }

  private static JsonNode startOf(JsonNode status) {
    return status.path("timer_started_at");
  }
}
