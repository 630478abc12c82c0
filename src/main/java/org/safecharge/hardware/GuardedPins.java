package org.safecharge.hardware;

import java.io.IOException;

/** GPIO pins that are not written once the caller's {@link Permit} is gone. */
record GuardedPins(Pins pins) implements Pins {
  @Override
  public void probe() throws IOException {
    pins.probe();
  }

  @Override
  public Pin claim(int pin, boolean idleHigh) throws IOException {
    return new GuardedPin(pins.claim(pin, idleHigh));
  }

  private record GuardedPin(Pin pin) implements Pin {
    @Override
    public void write(boolean high) throws IOException {
      Permit.check();
      pin.write(high);
    }

    @Override
    public boolean isHigh() throws IOException {
      return pin.isHigh();
    }

    @Override
    public void release() {
      pin.release();
    }
  }
}
