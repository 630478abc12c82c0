package org.safecharge.hardware.emulation;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.safecharge.hardware.Pins;

/** A GPIO header with a relay on each of some pins. An unclaimed pin leaves its relay open. */
public final class EmulatedHeader implements Pins {
  static final int PINS = 28;

  private record Module(Relays relays, boolean activeLow) {}

  private final Map<Integer, Module> modules = new HashMap<>();

  /** The relays are numbered as the pins are. */
  public Relays plugIn(Set<Integer> pins, boolean activeLow) {
    Module module = new Module(new Relays(PINS), activeLow);
    pins.forEach(pin -> modules.put(pin, module));
    return module.relays();
  }

  @Override
  public void probe() throws IOException {
    if (modules.isEmpty()) {
      throw new IOException("the virtual bench has no GPIO header");
    }
  }

  @Override
  public Pin claim(int number, boolean idleHigh) throws IOException {
    Module module = modules.get(number);
    if (module == null) {
      throw new IOException("the virtual bench has no relay on this pin");
    }
    Pin pin =
        new Pin() {
          @Override
          public void write(boolean high) {
            module.relays().command(number, high != module.activeLow());
          }

          @Override
          public boolean isHigh() {
            return module.relays().isOn(number) != module.activeLow();
          }

          @Override
          public void release() {
            write(idleHigh);
          }
        };
    pin.write(idleHigh);
    return pin;
  }
}
