package org.safecharge.hardware;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Wiring;

/** A switch driver with something at the far end of its wire, for the tests that all share. */
public abstract class SwitchStand implements AutoCloseable {
  /** What the emulators' timers run on. */
  final AtomicLong nanos = new AtomicLong();

  /** Two channels that the bench uses. */
  final int one;

  final int other;
  private final List<Devices> opened = new ArrayList<>();

  SwitchStand(int one, int other) {
    this.one = one;
    this.other = other;
  }

  abstract DeviceSpec spec();

  abstract Connections connections();

  /** Whether the contact is closed, whatever the driver believes. */
  abstract boolean isOn(int channel);

  /** As an earlier program that was killed would leave it. */
  abstract void leaveOn(int channel);

  public final Switch driver() {
    Wiring wiring =
        new Wiring(
            Map.of("it", spec()),
            Map.of("c1", new Wiring.Channel("it", one), "c2", new Wiring.Channel("it", other)),
            Map.of(),
            MqttSettings.embedded(0));
    Devices devices = Drivers.open(wiring, connections());
    opened.add(devices);
    return devices.switches().get("it");
  }

  @Override
  public void close() throws IOException {
    opened.forEach(Devices::close);
  }

  /** A device of its own, which can be unplugged and whose relays can stick. */
  abstract static class Remote extends SwitchStand {
    private final int firstChannel;

    Remote(int firstChannel, int channels) {
      super(firstChannel, firstChannel + channels - 1);
      this.firstChannel = firstChannel;
    }

    abstract Relays relays();

    abstract void unplug();

    abstract void plugIn() throws IOException;

    /** Lets the device notice that time has passed. */
    abstract void checkTimers();

    final void pass(Duration time) {
      nanos.addAndGet(time.toNanos());
      checkTimers();
    }

    final void stickOn(int channel) {
      relays().stick(channel - firstChannel, true);
    }

    @Override
    final boolean isOn(int channel) {
      return relays().isOn(channel - firstChannel);
    }

    @Override
    final void leaveOn(int channel) {
      relays().force(channel - firstChannel, true);
    }
  }
}
