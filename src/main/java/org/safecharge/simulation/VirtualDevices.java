package org.safecharge.simulation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.hardware.emulation.EmulatedWires;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.manual.ManualSpec;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Wiring;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;

/** An emulator for each device of a wiring, with its outputs connected to a room's chargers. */
final class VirtualDevices implements AutoCloseable {
  private static final int CHANNELS_PER_BOARD = 8;
  private static final long TIMER_TICK_MILLIS = 50;

  private final Wiring wiring;
  private final Cabling cabling;

  private final Map<String, Relays> boards = new HashMap<>();
  private final EmulatedWires wires;

  /** Leases run in real time, as the interlock renews them. No thread starts until one needs it. */
  private final ScheduledExecutorService timers =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "virtual-device-timers");
            thread.setDaemon(true);
            return thread;
          });

  VirtualDevices(VirtualRoom room, Wiring given) {
    wiring = completed(room.bench(), given);
    cabling = new Cabling(room, wiring);
    wires = new EmulatedWires(System::nanoTime, () -> room.elapsed().toNanos(), this::keepTime);
    wiring.devices().forEach(this::emulate);
  }

  private void emulate(String id, DeviceSpec spec) {
    wires
        .emulate(
            DriverCatalog.installed().providerOf(spec),
            spec,
            wiring.relayChannels(id),
            cabling.of(id))
        .ifPresent(relays -> boards.put(id, relays));
  }

  private void keepTime(Runnable tick) {
    var unused = timers.scheduleWithFixedDelay(tick, 0, TIMER_TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Gives each charger without a switch a relay, and foil unless it has an attenuator. */
  private static Wiring completed(Bench bench, Wiring given) {
    Map<String, DeviceSpec> devices = new LinkedHashMap<>(given.devices());
    Map<String, Wiring.Channel> switches = new LinkedHashMap<>(given.switches());
    Map<String, Wiring.Channel> attenuators = new LinkedHashMap<>(given.attenuators());
    String foil = freeId("virtual-foil", given);
    int added = 0;
    for (Charger charger : bench.chargers()) {
      if (switches.containsKey(charger.id())) {
        continue;
      }
      String board = freeId("virtual-relays-" + (1 + added / CHANNELS_PER_BOARD), given);
      devices.putIfAbsent(board, new NumatoSpec("virtual:" + board, CHANNELS_PER_BOARD));
      switches.put(charger.id(), new Wiring.Channel(board, added % CHANNELS_PER_BOARD));
      if (attenuators.putIfAbsent(charger.id(), new Wiring.Channel(foil, added)) == null) {
        devices.putIfAbsent(foil, new ManualSpec());
      }
      added++;
    }
    return new Wiring(
        devices,
        switches,
        attenuators,
        given.master(),
        given.mqtt(),
        given.positioners(),
        given.heightM());
  }

  private static String freeId(String wanted, Wiring given) {
    return given.devices().containsKey(wanted) ? freeId(wanted + "x", given) : wanted;
  }

  Wiring wiring() {
    return wiring;
  }

  Connections connections(Operator operator) {
    return wires.connections(operator);
  }

  /** The given operator, who also works the bench's manual switches. */
  Operator withHands(Operator operator) {
    return prompt -> {
      if (prompt instanceof Prompt.SetSwitch request) {
        cabling.switchedByHand(request);
        return new Answer.Done();
      }
      return operator.ask(prompt);
    };
  }

  @Override
  public void close() {
    timers.shutdownNow();
  }

  Relays relays(String deviceId) {
    Relays board = boards.get(deviceId);
    if (board == null) {
      throw new IllegalArgumentException(deviceId + " is not one of " + boards.keySet());
    }
    return board;
  }
}
