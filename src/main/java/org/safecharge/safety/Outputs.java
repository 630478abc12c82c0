package org.safecharge.safety;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Foil;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Wiring;

/** Turns levels into device commands, in an order that keeps every state on the way safe. */
final class Outputs {
  private final List<String> chargerIds;
  private final Wiring wiring;
  private final Devices devices;
  private final Map<String, DeviceLane> lanes = new LinkedHashMap<>();

  Outputs(Bench bench, Wiring wiring, Devices devices) {
    this.chargerIds = bench.chargers().stream().map(Charger::id).toList();
    this.wiring = wiring;
    this.devices = devices;
    for (String id : wiring.devices().keySet()) {
      lanes.put(
          id,
          new DeviceLane(
              id,
              devices.switches().get(id),
              devices.attenuators().get(id),
              wiring.relayChannels(id)));
    }
  }

  Collection<DeviceLane> lanes() {
    return lanes.values();
  }

  /** The state that asking for these levels would really give. No level goes up. */
  Levels roundDown(Levels wanted) {
    wanted.requireSize(chargerIds.size());
    double[] levels = wanted.toArray();
    for (int i = 0; i < levels.length; i++) {
      Wiring.Channel channel = attenuatorOf(i);
      if (channel == null) {
        levels[i] = Math.floor(levels[i]);
      } else if (levels[i] > 0) {
        levels[i] =
            Objects.requireNonNull(devices.attenuators().get(channel.deviceId()))
                .roundDown(channel.number(), levels[i]);
      }
    }
    return Levels.of(levels);
  }

  /**
   * The first half of a change: lowers what goes down, so that each state on the way is at or under
   * the old one. Each command is confirmed before the next is sent.
   *
   * @param confirmed takes each command once the device has carried it out
   */
  void lower(Levels from, Levels to, BooleanSupplier permitted, Consumer<SafetyEvent> confirmed)
      throws DeviceException {
    Wiring.Channel master = wiring.master();
    if (master != null && from.anyOn() && !to.anyOn()) {
      switchRelay(master, false, permitted, confirmed);
    }
    for (int i = 0; i < to.size() && permitted.getAsBoolean(); i++) {
      if (to.get(i) == 0 && from.get(i) > 0) {
        switchRelay(switchOf(i), false, permitted, confirmed);
      } else if (to.get(i) < from.get(i)) {
        attenuate(i, to.get(i), permitted, confirmed);
      }
    }
  }

  /** The second half, after {@link #lower}: each state on the way is at or under the new one. */
  void raise(Levels from, Levels to, BooleanSupplier permitted, Consumer<SafetyEvent> confirmed)
      throws DeviceException {
    Wiring.Channel master = wiring.master();
    // Before the relays, so that chargers come on one by one and not all in one surge.
    if (master != null && !from.anyOn() && to.anyOn()) {
      switchRelay(master, true, permitted, confirmed);
    }
    for (int i = 0; i < to.size() && permitted.getAsBoolean(); i++) {
      if (to.get(i) > from.get(i)) {
        attenuate(i, to.get(i), permitted, confirmed);
        if (from.get(i) == 0) {
          switchRelay(switchOf(i), true, permitted, confirmed);
        }
      }
    }
  }

  /** The most that these commands could give: a relay that cannot be read counts as fully on. */
  Levels atWorst(Levels commanded) {
    return Levels.of(
        IntStream.range(0, commanded.size())
            .mapToDouble(i -> lane(switchOf(i)).isBlind() ? 1 : commanded.get(i))
            .toArray());
  }

  /** Whether the chargers on this device go off by themselves when the daemon dies. */
  boolean isLeased(DeviceLane lane) {
    Wiring.Channel master = wiring.master();
    return lane.hasLease() || (master != null && lane(master).hasLease());
  }

  /** Starts a job on every device at once, and waits for none of them. */
  Map<DeviceLane, CompletableFuture<Void>> startOnAll(
      Function<DeviceLane, CompletableFuture<Void>> job) {
    Map<DeviceLane, CompletableFuture<Void>> started = new LinkedHashMap<>();
    lanes().forEach(lane -> started.put(lane, job.apply(lane)));
    return started;
  }

  /**
   * Waits for all the jobs, and gives the reasons of those that failed.
   *
   * @param waitForPerson asked while a job waits for a person
   */
  static List<String> failuresOf(
      Map<DeviceLane, CompletableFuture<Void>> jobs, BooleanSupplier waitForPerson) {
    List<String> failures = new ArrayList<>();
    jobs.forEach(
        (lane, job) -> {
          try {
            lane.await(job, waitForPerson);
          } catch (DeviceException e) {
            failures.add(String.valueOf(e.getMessage()));
          }
        });
    return failures;
  }

  /** Sends "off" to every device, and gives the failures. It does not wait for a person. */
  List<String> switchAllOff() {
    return failuresOf(startOnAll(DeviceLane::allOff), () -> false);
  }

  /** Level 1 for each charger whose device has not confirmed that it is off, and 0 for the rest. */
  Levels unconfirmed() {
    return Levels.of(
        IntStream.range(0, chargerIds.size())
            .mapToDouble(i -> lane(switchOf(i)).isConfirmedOff() ? 0 : 1)
            .toArray());
  }

  /** The chargers, and the master, that the device switches. */
  List<String> outputsOn(DeviceLane lane) {
    Stream<String> master =
        Stream.ofNullable(wiring.master())
            .filter(channel -> channel.deviceId().equals(lane.id()))
            .map(channel -> "the master switch");
    return Stream.concat(
            master,
            IntStream.range(0, chargerIds.size())
                .filter(i -> switchOf(i).deviceId().equals(lane.id()))
                .mapToObj(chargerIds::get))
        .toList();
  }

  boolean hasAttenuator(int charger) {
    return attenuatorOf(charger) != null;
  }

  /** The charger's foil, when that is its attenuator. */
  Optional<FoilChannel> foil(int charger) {
    Wiring.Channel channel = attenuatorOf(charger);
    return channel != null && devices.attenuators().get(channel.deviceId()) instanceof Foil foil
        ? Optional.of(new FoilChannel(foil, channel.number()))
        : Optional.empty();
  }

  record FoilChannel(Foil foil, int number) {}

  void close() {
    lanes().forEach(DeviceLane::close);
    devices.close();
  }

  private void attenuate(
      int charger, double level, BooleanSupplier permitted, Consumer<SafetyEvent> confirmed)
      throws DeviceException {
    Wiring.Channel channel = attenuatorOf(charger);
    if (channel != null) {
      lane(channel).await(lane(channel).attenuate(channel.number(), level, permitted), permitted);
      if (permitted.getAsBoolean()) {
        confirmed.accept(
            new SafetyEvent.Commanded(channel.deviceId(), "attenuate", channel.number(), level));
      }
    }
  }

  private void switchRelay(
      Wiring.Channel relay, boolean on, BooleanSupplier permitted, Consumer<SafetyEvent> confirmed)
      throws DeviceException {
    DeviceLane lane = lane(relay);
    lane.await(
        on ? lane.switchOn(relay.number(), permitted) : lane.switchOff(relay.number()), permitted);
    if (permitted.getAsBoolean()) {
      confirmed.accept(
          new SafetyEvent.Commanded(relay.deviceId(), on ? "on" : "off", relay.number(), null));
    }
  }

  private Wiring.Channel switchOf(int charger) {
    return Objects.requireNonNull(wiring.switches().get(chargerIds.get(charger)));
  }

  private Wiring.@Nullable Channel attenuatorOf(int charger) {
    return wiring.attenuators().get(chargerIds.get(charger));
  }

  private DeviceLane lane(Wiring.Channel channel) {
    return Objects.requireNonNull(lanes.get(channel.deviceId()));
  }
}
