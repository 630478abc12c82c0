package org.safecharge.hardware.spi;

import java.util.Set;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;

/** One device's place on a virtual bench, where its provider connects an emulator. */
public interface Emulation {
  /** The relay channels that the bench uses on this device. */
  Set<Integer> usedChannels();

  /** Makes the emulator answer at the device's serial port or TCP address. */
  void plugIn(DeviceEmulator emulator);

  /** The broker that the driver is on. */
  MessageBus broker();

  /** Puts a relay on each used pin of the GPIO header. The relays are numbered as the pins are. */
  Relays relaysOnPins(boolean activeLow);

  /** Wires the contacts to their chargers; relay 0 is the driver's {@code firstChannel}. */
  void wire(Relays relays, int firstChannel);

  /** Tells the room what share of its charger's power an attenuator's channel now passes. */
  void setLevel(int channel, double level);

  /** The clock for the emulator's timers. Tests move it by hand. */
  long nanoTime();

  /** Has {@code tick} run every few tens of milliseconds, so that timers can run out. */
  void onTick(Runnable tick);

  /** Tells the room where a positioner's probe really is. */
  void moveProbe(Position position);

  /** The clock for motion. A virtual bench moves it only while an experiment waits. */
  long benchNanoTime();
}
