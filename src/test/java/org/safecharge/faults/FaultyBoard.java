package org.safecharge.faults;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.MqttBus;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedHeader;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.minicircuits.MiniCircuitsEmulator;
import org.safecharge.hardware.minicircuits.MiniCircuitsSpec;
import org.safecharge.hardware.tasmota.TasmotaEmulator;

/** The emulated devices of one run, at their real pace, with the oracle watching their outputs. */
final class FaultyBoard implements AutoCloseable {
  private static final Pattern TASMOTA_ON = Pattern.compile("(?i)power\\d* (1|on)\\b");

  private final SwitchKind kind;
  private final FaultyLine line;
  private final Oracle oracle;
  private final EmulatedHeader header = new EmulatedHeader();
  private final MiniCircuitsEmulator dimmer =
      new MiniCircuitsEmulator(new MiniCircuitsSpec("emulated", 23, 4, 30, 0.25));
  private final Relays relays;
  private final ExecutorService slowReplies = Executors.newSingleThreadExecutor();
  private double[] lastLevels = new double[SwitchKind.CHARGERS];
  private MqttBus bus;
  private volatile Consumer<Boolean> afterCommand = wasOn -> {};

  FaultyBoard(SwitchKind kind, FaultyLine line, String brokerUrl, Oracle oracle)
      throws IOException {
    this.kind = kind;
    this.line = line;
    this.oracle = oracle;
    relays = kind.newEmulator(header);
    if (relays instanceof TasmotaEmulator plug) {
      relays.listen((relay, on) -> judgeLevels());
      bus = new MqttBus(brokerUrl);
      plug.connect(new PlugsBus());
    } else if (kind == SwitchKind.GPIO) {
      relays.listen((relay, on) -> noteCommand(judgeLevels()));
    }
  }

  /** Puts these devices in place of the machine's. The plug is still reached through the broker. */
  Connections reroute(Connections real) {
    return new Connections(
        (port, baud) -> line.open(this::relaysReceive, baud),
        (host, port) -> line.open(this::dimmerReceives, 0),
        header,
        new DaemonsBus(real.broker()),
        real.operator());
  }

  /** Called on the daemon's thread after each write to the relays, with whether it was an "on". */
  void afterEachCommand(Consumer<Boolean> listener) {
    afterCommand = listener;
  }

  double[] levels() {
    synchronized (relays) {
      return IntStream.range(0, SwitchKind.CHARGERS)
          .mapToDouble(i -> relays.isOn(i) ? attenuation(i) : 0)
          .toArray();
    }
  }

  private double attenuation(int charger) {
    if (relays instanceof BridgeEmulator bridge) {
      return bridge.level(charger);
    }
    return kind == SwitchKind.MINI_CIRCUITS ? dimmer.level(charger + 1) : 1;
  }

  boolean isOff() {
    return Arrays.stream(levels()).sum() == 0;
  }

  void keepTime() {
    if (relays instanceof BridgeEmulator bridge) {
      bridge.checkLease();
      judgeLevels();
    } else if (relays instanceof TasmotaEmulator plug) {
      plug.checkTimers();
    }
  }

  /** Jams a relay that is closed, or has it drop out. False when none is closed. */
  boolean jam(boolean closed) {
    synchronized (relays) {
      OptionalInt relay = IntStream.range(0, SwitchKind.CHARGERS).filter(relays::isOn).findFirst();
      relay.ifPresent(channel -> relays.stick(channel, closed));
      judgeLevels();
      return relay.isPresent();
    }
  }

  void mend() {
    line.mend();
    IntStream.range(0, SwitchKind.CHARGERS).forEach(relays::unstick);
  }

  private byte[] relaysReceive(byte[] request) {
    ByteArrayOutputStream replies = new ByteArrayOutputStream();
    boolean rose = false;
    synchronized (relays) {
      // A byte at a time, as one write may hold several commands.
      for (byte value : request) {
        replies.writeBytes(((DeviceEmulator) relays).receive(new byte[] {value}));
        rose |= judgeLevels();
      }
    }
    noteCommand(rose);
    return replies.toByteArray();
  }

  private byte[] dimmerReceives(byte[] request) {
    synchronized (relays) {
      byte[] reply = dimmer.receive(request);
      if (judgeLevels()) {
        oracle.onWasSent();
      }
      return reply;
    }
  }

  private void noteCommand(boolean wasOn) {
    if (wasOn) {
      oracle.onWasSent();
    }
    afterCommand.accept(wasOn);
  }

  /** Says whether any level has risen since the last call. */
  private boolean judgeLevels() {
    synchronized (relays) {
      double[] before = lastLevels;
      lastLevels = levels();
      return oracle.judgeRise(before, lastLevels);
    }
  }

  @Override
  public void close() {
    slowReplies.shutdownNow();
    if (bus != null) {
      bus.close();
    }
  }

  /** A message takes time to reach the plug, so an "on" is judged as it leaves the daemon. */
  private final class DaemonsBus implements MessageBus {
    private final MessageBus real;

    DaemonsBus(MessageBus real) {
      this.real = real;
    }

    @Override
    public void subscribe(String topic, MessageBus.Handler handler) throws IOException {
      real.subscribe(topic, handler);
    }

    @Override
    public void publish(String topic, String payload) throws IOException {
      real.publish(topic, payload);
      noteCommand(TASMOTA_ON.matcher(topic + " " + payload).find());
    }
  }

  private final class PlugsBus implements MessageBus {
    @Override
    public void subscribe(String topic, MessageBus.Handler handler) throws IOException {
      bus.subscribe(
          topic,
          (payload, retained) -> {
            if (!line.isCut()) {
              handler.onMessage(payload, retained);
            }
          });
    }

    @Override
    public void publish(String topic, String payload) {
      if (line.isCut() || slowReplies.isShutdown()) {
        return;
      }
      byte[] bytes = line.garbled(payload.getBytes(StandardCharsets.UTF_8));
      long dueNanos = System.nanoTime() + line.delayNanos();
      // One thread keeps the replies in order, as the plug's one connection does.
      var unused =
          slowReplies.submit(
              () -> {
                TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
                bus.publish(topic, new String(bytes, StandardCharsets.UTF_8));
                return true;
              });
    }
  }
}
