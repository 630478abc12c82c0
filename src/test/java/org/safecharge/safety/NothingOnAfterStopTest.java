package org.safecharge.safety;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.bridge.BridgeSpec;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.gpio.GpioSpec;
import org.safecharge.hardware.kmtronic.KmtronicEmulator;
import org.safecharge.hardware.kmtronic.KmtronicSpec;
import org.safecharge.hardware.lcus.LcusEmulator;
import org.safecharge.hardware.lcus.LcusSpec;
import org.safecharge.hardware.manual.ManualSpec;
import org.safecharge.hardware.minicircuits.MiniCircuitsEmulator;
import org.safecharge.hardware.minicircuits.MiniCircuitsSpec;
import org.safecharge.hardware.modbus.ModbusEmulator;
import org.safecharge.hardware.modbus.ModbusSpec;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.shelly.ShellyEmulator;
import org.safecharge.hardware.shelly.ShellySpec;
import org.safecharge.hardware.tasmota.TasmotaEmulator;
import org.safecharge.hardware.tasmota.TasmotaSpec;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Levels;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Point;
import org.safecharge.model.Wiring;

/**
 * Runs a seeded series of changes on each driver, again and again, with a stop after the first step
 * on its wire, then the second, and so on to the last. After the stop, no relay may close and no
 * attenuator may let more through.
 */
class NothingOnAfterStopTest {
  private static final int SEEDS = Integer.getInteger("stop.seeds", 1);
  private static final int CHANGES = 2;
  private static final List<Integer> CHANNELS = List.of(1, 2);

  enum Kind {
    NUMATO,
    LCUS,
    KMTRONIC,
    MODBUS,
    BRIDGE,
    TASMOTA,
    TASMOTA_RENEWED_BY_ON,
    SHELLY,
    GPIO,
    MANUAL,
    MINI_CIRCUITS,
    UNAWARE_OF_PERMITS
  }

  @Test
  void noDriverRaisesPowerAfterAStopAtAnyStep() throws Exception {
    // Side by side, since the boards' pauses between commands are most of the time taken.
    ExecutorService threads = Executors.newFixedThreadPool(32);
    try {
      List<Future<?>> runs = new ArrayList<>();
      for (Kind kind : Kind.values()) {
        for (int seed = 0; seed < SEEDS; seed++) {
          Run whole = new Run(kind, seed, Integer.MAX_VALUE);
          whole.play();
          assertThat(whole.raises).as("%s raises power when not stopped", kind).isPositive();
          for (int step = 1; step <= whole.steps; step++) {
            runs.add(threads.submit(new Run(kind, seed, step)::playAndJudge));
          }
        }
      }
      SoftAssertions softly = new SoftAssertions();
      for (Future<?> run : runs) {
        softly.assertThatCode(run::get).doesNotThrowAnyException();
      }
      softly.assertAll();
      System.out.println(runs.size() + " stops");
    } finally {
      threads.shutdownNow();
    }
  }

  private static final class Run {
    private final Kind kind;
    private final int seed;
    private final int stopStep;
    private final SteppedWires wires;
    private final Outputs outputs;
    private @Nullable Relays relays;
    private IntToDoubleFunction attenuation = channel -> 1;
    private double[] lastSeen;
    private int steps;
    private int raises;
    private int raisesAfterStop;
    private volatile boolean started;
    private volatile boolean stopped;

    Run(Kind kind, int seed, int stopStep) throws IOException {
      this.kind = kind;
      this.seed = seed;
      this.stopStep = stopStep;
      Random losses = new Random(seed);
      wires = new SteppedWires(this::afterStep, () -> losses.nextInt(4) == 0);
      outputs = connect();
      lastSeen = observe();
    }

    Void playAndJudge() throws DeviceException {
      play();
      String place = kind + ", seed " + seed + ", stopped after step " + stopStep;
      assertThat(stopped).as(place).isTrue();
      assertThat(raisesAfterStop).as("raises by " + place).isZero();
      assertThat(CHANNELS).as(place).noneMatch(this::isOn);
      return null;
    }

    void play() throws DeviceException {
      assertThat(outputs.switchAllOff()).isEmpty();
      started = true;
      Random random = new Random(seed);
      Levels from = Levels.off(CHANNELS.size());
      for (int change = 0; change < CHANGES && !stopped; change++) {
        // The first change switches both on. Later ones raise, lower or switch off.
        DoubleStream levels =
            random.ints(CHANNELS.size(), change == 0 ? 1 : 0, 4).mapToDouble(n -> n / 3.0);
        Levels to =
            outputs.roundDown(
                Levels.of(levels.map(x -> outputs.hasAttenuator(0) ? x : Math.ceil(x)).toArray()));
        try {
          outputs.lower(from, to, () -> !stopped, event -> {});
          outputs.raise(from, to, () -> !stopped, event -> {});
        } catch (DeviceException e) {
          // A prompt that is withdrawn goes unconfirmed.
          if (kind != Kind.MANUAL || !stopped) {
            throw e;
          }
        }
        from = to;
        if (!stopped) {
          assertThat(
                  Outputs.failuresOf(
                      outputs.startOnAll(lane -> lane.check(() -> !stopped)), () -> true))
              .isEmpty();
        }
      }
      // Waits behind the stop's own "off", and sends nothing.
      Outputs.failuresOf(outputs.startOnAll(lane -> lane.keepOff(() -> false)), () -> true);
      if (stopped) {
        assertThat(outputs.lanes())
            .as("%s at %d", kind, stopStep)
            .allMatch(DeviceLane::isConfirmedOff);
      }
      outputs.close();
    }

    private synchronized void afterStep() {
      double[] seen = observe();
      if (IntStream.range(0, seen.length).anyMatch(i -> seen[i] > lastSeen[i])) {
        raises++;
        raisesAfterStop += stopped ? 1 : 0;
      }
      lastSeen = seen;
      if (started && ++steps == stopStep) {
        stopped = true;
        outputs.startOnAll(DeviceLane::allOff);
      }
    }

    private double[] observe() {
      return CHANNELS.stream()
          .flatMapToDouble(c -> DoubleStream.of(isOn(c) ? 1 : 0, attenuation.applyAsDouble(c)))
          .toArray();
    }

    private boolean isOn(int channel) {
      boolean countsFromZero =
          Set.of(Kind.NUMATO, Kind.MODBUS, Kind.BRIDGE, Kind.SHELLY, Kind.UNAWARE_OF_PERMITS)
              .contains(kind);
      return relays == null
          ? wires.closed.contains(channel)
          : relays.isOn(countsFromZero ? channel : channel - 1);
    }

    /** An "on" sent to a relay that is on already moves nothing, so it is counted as it is sent. */
    private synchronized void onTasmotaPower(String payload, boolean retained) {
      raisesAfterStop += stopped && payload.matches("1|ON") ? 1 : 0;
    }

    private synchronized void onShellyCall(String frame, boolean retained) {
      raisesAfterStop += stopped && frame.contains("\"on\":true") ? 1 : 0;
    }

    private Outputs connect() throws IOException {
      DeviceEmulator none = bytes -> new byte[0];
      return switch (kind) {
        case NUMATO, UNAWARE_OF_PERMITS -> board(new NumatoSpec("port", 4), new NumatoEmulator(4));
        case LCUS ->
            board(
                new LcusSpec("port", 2, true),
                new LcusEmulator(2, LcusEmulator.Dialect.SPACED_TEXT, System::nanoTime));
        case KMTRONIC ->
            board(new KmtronicSpec("port", 2), new KmtronicEmulator(2, true, System::nanoTime));
        case MODBUS -> board(new ModbusSpec("port", 8, 1, 9600), new ModbusEmulator(8, 1));
        case BRIDGE -> {
          BridgeSpec settings = new BridgeSpec("port", true, Optional.of(BridgeSpec.Chip.PE4302));
          BridgeEmulator bridge = new BridgeEmulator(settings, () -> 0);
          attenuation = bridge::level;
          yield board(settings, bridge);
        }
        case TASMOTA, TASMOTA_RENEWED_BY_ON -> {
          TasmotaEmulator strip =
              new TasmotaEmulator("strip", 2, () -> steps * 20_000_000L).withoutDelays();
          if (kind == Kind.TASMOTA_RENEWED_BY_ON) {
            strip.restartTimerOnlyByOn();
          }
          strip.connect(wires.bus);
          CHANNELS.forEach(c -> wires.bus.subscribe("cmnd/strip/POWER" + c, this::onTasmotaPower));
          relays = strip;
          yield outputs(Map.of("it", new TasmotaSpec("strip")), "", none);
        }
        case SHELLY -> {
          ShellyEmulator strip =
              new ShellyEmulator("strip", 3, () -> steps * 20_000_000L).withoutDelays();
          strip.connect(wires.bus);
          wires.bus.subscribe("strip/rpc", this::onShellyCall);
          relays = strip;
          yield outputs(Map.of("it", new ShellySpec("strip")), "", none);
        }
        case GPIO -> outputs(Map.of("it", new GpioSpec(true)), "", none);
        case MANUAL -> outputs(Map.of("it", new ManualSpec()), "", none);
        case MINI_CIRCUITS -> {
          var spec = new MiniCircuitsSpec("emulated", 23, 2, 30, 0.25);
          MiniCircuitsEmulator attenuator = new MiniCircuitsEmulator(spec);
          attenuation = attenuator::level;
          yield outputs(Map.of("it", new GpioSpec(true), "steps", spec), "steps", attenuator);
        }
      };
    }

    private <T extends Relays & DeviceEmulator> Outputs board(DeviceSpec spec, T emulator) {
      relays = emulator;
      return outputs(Map.of("it", spec), kind == Kind.BRIDGE ? "it" : "", emulator);
    }

    private Outputs outputs(
        Map<String, DeviceSpec> specs, String attenuatorId, DeviceEmulator device) {
      List<Charger> chargers = new ArrayList<>();
      Map<String, Wiring.Channel> switches = new HashMap<>();
      Map<String, Wiring.Channel> attenuators = new HashMap<>();
      for (int channel : CHANNELS) {
        String id = "c" + channel;
        chargers.add(new Charger(id, new Point(0, 0), 0, ChargerModel.disc(100, 1, 4)));
        switches.put(id, new Wiring.Channel("it", channel));
        if (!attenuatorId.isEmpty()) {
          attenuators.put(id, new Wiring.Channel(attenuatorId, channel));
        }
      }
      Wiring wiring = new Wiring(specs, switches, attenuators, MqttSettings.embedded(0));
      Connections connections = wires.to(device);
      return new Outputs(
          Bench.of("test", 1000, chargers, List.of()),
          wiring,
          kind == Kind.UNAWARE_OF_PERMITS
              ? new Devices(Map.of("it", new UnawareDriver(connections.serial())), Map.of())
              : Drivers.open(wiring, connections));
    }
  }

  /**
   * A third party's driver, which knows only the port it was given and greets before each command.
   */
  private record UnawareDriver(SerialLink.Opener opener) implements Switch {
    @Override
    public void set(int channel, boolean on) throws DeviceException {
      try (SerialLink link = opener.open("port", 9600)) {
        for (String line : List.of("ver", "relay " + (on ? "on " : "off ") + channel)) {
          link.write((line + "\r").getBytes(StandardCharsets.US_ASCII));
          link.read(Duration.ofSeconds(1));
        }
      } catch (IOException e) {
        throw new DeviceException("the port failed", e);
      }
    }

    @Override
    public void allOff() throws DeviceException {
      for (int channel : CHANNELS) {
        set(channel, false);
      }
    }

    @Override
    public Feedback feedback() {
      return Feedback.NONE;
    }

    @Override
    public Map<Integer, OutputState> read() {
      return Map.of();
    }

    @Override
    public Optional<Duration> lease() {
      return Optional.empty();
    }

    @Override
    public void renewLease() {}

    @Override
    public void close() {}
  }
}
