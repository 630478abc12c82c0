package org.safecharge.faults;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.MqttBus;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.tasmota.TasmotaEmulator;

/** An emulated switch on a pseudo-terminal or a broker, with a line that can go bad. */
final class FaultyBoard implements AutoCloseable {
  private final Relays relays;
  private final Path port;
  private final Oracle oracle;
  private final Random noise;
  private final Runnable onHit;
  private volatile PseudoTerminal terminal;
  private MqttBus bus;
  private volatile boolean cut;
  private volatile boolean garbling;
  private volatile boolean splitting;

  /**
   * @param onHit told whenever a reply is really garbled or split
   */
  FaultyBoard(
      SwitchKind kind, Path port, String brokerUrl, Oracle oracle, Random noise, Runnable onHit)
      throws IOException {
    this.relays = kind.newEmulator();
    this.port = port;
    this.oracle = oracle;
    this.noise = noise;
    this.onHit = onHit;
    if (relays instanceof TasmotaEmulator plug) {
      bus = new MqttBus(brokerUrl);
      plug.connect(new FaultyBus());
    }
    mend();
  }

  double[] levels() {
    synchronized (relays) {
      return IntStream.range(0, 2)
          .mapToDouble(
              i ->
                  !relays.isOn(i)
                      ? 0
                      : relays instanceof BridgeEmulator bridge ? bridge.level(i) : 1)
          .toArray();
    }
  }

  boolean isOff() {
    return Arrays.stream(levels()).sum() == 0;
  }

  void keepTime() {
    if (relays instanceof BridgeEmulator bridge) {
      bridge.checkLease();
    } else if (relays instanceof TasmotaEmulator plug) {
      plug.checkTimers();
    }
  }

  /** Jams a relay that is closed, or has it drop out. False when none is closed. */
  boolean jam(boolean closed) {
    synchronized (relays) {
      OptionalInt relay = IntStream.range(0, 2).filter(relays::isOn).findFirst();
      relay.ifPresent(channel -> relays.stick(channel, closed));
      return relay.isPresent();
    }
  }

  void garble() {
    garbling = true;
  }

  void split() {
    splitting = true;
  }

  /** The relays keep their power, and so their state. */
  void unplug() throws IOException {
    cut = true;
    if (terminal != null) {
      // The link goes first, as another run may be given the same terminal.
      Files.delete(port);
      terminal.unplug();
      terminal = null;
    }
  }

  void mend() throws IOException {
    garbling = false;
    splitting = false;
    cut = false;
    relays.unstick(0);
    relays.unstick(1);
    if (terminal == null && relays instanceof DeviceEmulator) {
      terminal = PseudoTerminal.serving(this::receive);
      Files.createSymbolicLink(port, Path.of(terminal.path()));
    }
  }

  private byte[] receive(byte[] request) {
    ByteArrayOutputStream replies = new ByteArrayOutputStream();
    for (byte value : request) {
      obey(() -> replies.writeBytes(((DeviceEmulator) relays).receive(new byte[] {value})));
    }
    byte[] reply = garbled(replies.toByteArray());
    if (!splitting || reply.length < 2) {
      return reply;
    }
    onHit.run();
    int gap = 1 + noise.nextInt(reply.length - 1);
    terminal.send(Arrays.copyOf(reply, gap));
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5 + noise.nextInt(40)));
    return Arrays.copyOfRange(reply, gap, reply.length);
  }

  private void obey(Runnable command) {
    synchronized (relays) {
      if (!cut) {
        double[] before = levels();
        command.run();
        oracle.commanded(before, levels());
      }
    }
  }

  private byte[] garbled(byte[] reply) {
    if (garbling && reply.length > 0 && noise.nextInt(3) == 0) {
      onHit.run();
      int at = noise.nextInt(reply.length);
      reply[at] = (byte) (reply[at] ^ (1 << noise.nextInt(8)));
    }
    return reply;
  }

  @Override
  public void close() throws IOException {
    unplug();
    if (bus != null) {
      bus.close();
    }
  }

  private final class FaultyBus implements MessageBus {
    @Override
    public void subscribe(String topic, MessageBus.Handler handler) throws IOException {
      bus.subscribe(topic, (payload, retained) -> obey(() -> handler.onMessage(payload, retained)));
    }

    @Override
    public void publish(String topic, String payload) throws IOException {
      if (!cut) {
        bus.publish(
            topic,
            new String(garbled(payload.getBytes(StandardCharsets.UTF_8)), StandardCharsets.UTF_8));
      }
    }
  }
}
