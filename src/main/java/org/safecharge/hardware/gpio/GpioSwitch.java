package org.safecharge.hardware.gpio;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Pins;
import org.safecharge.hardware.UntimedSwitch;
import org.safecharge.model.BadInputException;

/** Relays on GPIO pins. A pin is claimed only to be switched, so that reading drives nothing. */
final class GpioSwitch implements UntimedSwitch {
  private final Pins pins;
  private final boolean activeLow;
  private final Set<Integer> usedPins;
  private final Map<Integer, Pins.Pin> claimed = new HashMap<>();

  GpioSwitch(GpioSpec spec, Set<Integer> usedPins, Pins pins) {
    this.pins = pins;
    this.activeLow = spec.activeLow();
    this.usedPins = new TreeSet<>(usedPins);
  }

  @Override
  public Feedback feedback() {
    return Feedback.READ_BACK;
  }

  @Override
  public void set(int pin, boolean on) throws DeviceException {
    if (!usedPins.contains(pin)) {
      throw new BadInputException("the bench uses GPIO pins " + usedPins + ", not " + pin);
    }
    try {
      Pins.Pin output = claimed.get(pin);
      if (output == null) {
        output = pins.claim(pin, activeLow);
        claimed.put(pin, output);
      }
      output.write(on != activeLow);
    } catch (IOException e) {
      throw new DeviceException("GPIO pin " + pin + ": " + e.getMessage(), e);
    }
  }

  /** A pin that fails does not keep the others on. */
  @Override
  public void allOff() throws DeviceException {
    DeviceException failure = null;
    for (int pin : usedPins) {
      try {
        set(pin, false);
      } catch (DeviceException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
    if (read().containsValue(OutputState.ON)) {
      throw new DeviceException("GPIO pins stay on; cut their power by hand");
    }
  }

  @Override
  public Map<Integer, OutputState> read() throws DeviceException {
    try {
      if (claimed.isEmpty()) {
        pins.probe();
      }
      Map<Integer, OutputState> states = new LinkedHashMap<>();
      for (int pin : usedPins) {
        Pins.Pin output = claimed.get(pin);
        states.put(
            pin,
            output == null ? OutputState.UNKNOWN : OutputState.of(output.isHigh() != activeLow));
      }
      return states;
    } catch (IOException e) {
      throw new DeviceException("GPIO: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    claimed.values().forEach(Pins.Pin::release);
    claimed.clear();
  }
}
