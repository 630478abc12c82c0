package org.safecharge.model;

/**
 * What a device is and where to find it. A serial {@code port} is a path, or a USB identity of the
 * form {@code usb:VENDOR:PRODUCT} or {@code usb:VENDOR:PRODUCT:SERIAL}.
 */
public interface DeviceSpec {
  /** A Numato USB relay board, whose channels count from 0. */
  record Numato(String port, int channels) implements DeviceSpec {}

  /**
   * An LCUS (CH340) relay board, whose channels count from 1.
   *
   * @param readBack false for a board that cannot report its relays
   */
  record Lcus(String port, int channels, boolean readBack) implements DeviceSpec {}

  /**
   * A KMtronic USB relay board, whose channels count from 1.
   *
   * @param readBack false for a board that cannot report its relays
   */
  record Kmtronic(String port, int channels, boolean readBack) implements DeviceSpec {
    /** A board that reports its relays. */
    public Kmtronic(String port, int channels) {
      this(port, channels, true);
    }
  }

  /** A Modbus RTU relay board, whose channels are its coils and count from 0. */
  record Modbus(String port, int channels, int unit, int baud) implements DeviceSpec {}

  /** A Tasmota plug or power strip on the bench's broker, whose channels count from 1. */
  record Tasmota(String topic) implements DeviceSpec {}

  /** Relays on a Raspberry Pi's pins. A channel is a BCM pin number. */
  record Gpio(boolean activeLow) implements DeviceSpec {}

  /** A Mini-Circuits programmable attenuator on the network, whose channels count from 1. */
  record MiniCircuits(String host, int port, int channels, double maxDb, double stepDb)
      implements DeviceSpec {}

  /** The project's own bridge, with relays and attenuators. */
  record Bridge(BridgeSettings settings) implements DeviceSpec {}

  /** A person, who switches by hand or sets copper foil in front of the charger. */
  record Manual() implements DeviceSpec {}
}
