package org.safecharge.simulation;

import java.net.PasswordAuthentication;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Wiring;
import org.safecharge.operator.Operator;
import org.safecharge.simulation.field.HiddenTruth;

/**
 * A simulated room behind the real wires: drivers reach it in device bytes, and its readings go
 * through a real broker. It opens no serial port, and no host but the broker it is given.
 */
public final class VirtualBench implements AutoCloseable {
  private final VirtualRoom room;
  private final VirtualDevices devices;
  private final Operator operator;
  private final Lockstep lockstep;

  public VirtualBench(Bench bench, Wiring wiring, long seed) {
    room = new VirtualRoom(bench, seed);
    if (wiring.heightM() != null) {
      room.setHeightM(wiring.heightM());
    }
    devices = new VirtualDevices(room, wiring);
    operator = devices.withHands(new VirtualOperator(room, seed));
    lockstep = new Lockstep(room, seed);
  }

  /** The given wiring, with a virtual relay and foil for each charger that had no switch. */
  public Wiring wiring() {
    return devices.wiring();
  }

  public Connections connections() {
    return devices.connections(operator);
  }

  public Operator operator() {
    return operator;
  }

  /**
   * Starts publishing. Call it once, after the daemon has subscribed.
   *
   * @param brokerUrl a {@code tcp://} address
   * @param messagesReceivedByDaemon how many instrument messages the daemon has dealt with so far
   */
  public void connect(String brokerUrl, LongSupplier messagesReceivedByDaemon) {
    connect(brokerUrl, null, messagesReceivedByDaemon);
  }

  /** The same, for a broker that may need a login. */
  public void connect(
      String brokerUrl,
      @Nullable PasswordAuthentication login,
      LongSupplier messagesReceivedByDaemon) {
    lockstep.connect(brokerUrl, login, messagesReceivedByDaemon);
  }

  public Pace pace() {
    return lockstep;
  }

  public VirtualRoom room() {
    return room;
  }

  /**
   * An emulated device's relays, counted from 0 or by GPIO pin, for reading, forcing or sticking
   * them.
   */
  public Relays relays(String deviceId) {
    return devices.relays(deviceId);
  }

  public HiddenTruth truth() {
    return room.truth();
  }

  public Levels trueLevels() {
    return room.trueLevels();
  }

  public List<Levels> states() {
    return room.states();
  }

  public double highestTruePeak() {
    return room.highestTruePeak();
  }

  @Override
  public void close() {
    lockstep.close();
    devices.close();
  }
}
