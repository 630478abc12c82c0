package org.safecharge.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.SerialLink;
import org.safecharge.model.BadInputException;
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
  private final Map<String, DeviceEmulator> byAddress = new HashMap<>();
  private final Map<String, Relays> boards = new HashMap<>();
  private final EmulatedBus bus = new EmulatedBus();
  private final EmulatedHeader header = new EmulatedHeader();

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
    wiring.devices().forEach(this::emulate);
  }

  private void emulate(String id, DeviceSpec spec) {
    if (spec instanceof DeviceSpec.Numato numato) {
      plugIn(numato.port(), wire(id, 0, new NumatoEmulator(numato.channels())));
    } else if (spec instanceof DeviceSpec.Lcus lcus) {
      LcusEmulator.Dialect dialect =
          lcus.readBack() ? LcusEmulator.Dialect.SPACED_TEXT : LcusEmulator.Dialect.SILENT;
      plugIn(
          lcus.port(), wire(id, 1, new LcusEmulator(lcus.channels(), dialect, System::nanoTime)));
    } else if (spec instanceof DeviceSpec.Kmtronic kmtronic) {
      plugIn(
          kmtronic.port(),
          wire(
              id,
              1,
              new KmtronicEmulator(kmtronic.channels(), kmtronic.readBack(), System::nanoTime)));
    } else if (spec instanceof DeviceSpec.Modbus modbus) {
      plugIn(
          modbus.port(), wire(id, 0, ModbusEmulator.waveshare(modbus.channels(), modbus.unit())));
    } else if (spec instanceof DeviceSpec.Gpio gpio) {
      wire(id, 0, header.plugIn(wiring.relayChannels(id), gpio.activeLow()));
    } else if (spec instanceof DeviceSpec.Tasmota tasmota) {
      emulatePlug(id, tasmota.topic());
    } else if (spec instanceof DeviceSpec.Bridge bridge) {
      BridgeEmulator board = new BridgeEmulator(bridge.settings(), System::nanoTime);
      plugIn(bridge.settings().port(), wire(id, 0, board));
      board.listenToLevels((channel, level) -> attenuate(id, channel, level));
      keepTime(board::checkLease);
    } else if (spec instanceof DeviceSpec.MiniCircuits miniCircuits) {
      MiniCircuitsEmulator attenuator = new MiniCircuitsEmulator(miniCircuits);
      plugIn(miniCircuits.host() + ":" + miniCircuits.port(), attenuator);
      attenuator.listenToLevels((channel, level) -> attenuate(id, channel, level));
    }
  }

  private void emulatePlug(String id, String topic) {
    int relays = wiring.relayChannels(id).stream().reduce(1, Math::max);
    TasmotaEmulator plug = wire(id, 1, new TasmotaEmulator(topic, relays, System::nanoTime));
    try {
      plug.connect(bus);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    keepTime(plug::checkTimers);
  }

  private void keepTime(Runnable tick) {
    var unused = timers.scheduleWithFixedDelay(tick, 0, TIMER_TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void plugIn(String address, DeviceEmulator emulator) {
    if (byAddress.putIfAbsent(address, emulator) != null) {
      throw new BadInputException("two devices are on port " + address);
    }
  }

  private <T extends Relays> T wire(String deviceId, int firstChannel, T board) {
    boards.put(deviceId, board);
    board.listen(
        (relay, on) -> cabling.relayMoved(new Wiring.Channel(deviceId, firstChannel + relay), on));
    return board;
  }

  private void attenuate(String deviceId, int channel, double level) {
    cabling.attenuatorMoved(new Wiring.Channel(deviceId, channel), level);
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
      devices.putIfAbsent(board, new DeviceSpec.Numato("virtual:" + board, CHANNELS_PER_BOARD));
      switches.put(charger.id(), new Wiring.Channel(board, added % CHANNELS_PER_BOARD));
      if (attenuators.putIfAbsent(charger.id(), new Wiring.Channel(foil, added)) == null) {
        devices.putIfAbsent(foil, new DeviceSpec.Manual());
      }
      added++;
    }
    return new Wiring(devices, switches, attenuators, given.master(), given.mqtt());
  }

  private static String freeId(String wanted, Wiring given) {
    return given.devices().containsKey(wanted) ? freeId(wanted + "x", given) : wanted;
  }

  Wiring wiring() {
    return wiring;
  }

  Connections connections(Operator operator) {
    return new Connections(
        (port, baud) -> linkTo(port),
        (host, port) -> linkTo(host + ":" + port),
        header,
        bus,
        operator);
  }

  private SerialLink linkTo(String address) throws IOException {
    DeviceEmulator emulator = byAddress.get(address);
    if (emulator == null) {
      throw new IOException("the virtual bench has no such port");
    }
    return new EmulatedLink(emulator);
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
