package org.safecharge.hardware.spi;

import java.util.Locale;
import java.util.Optional;

/**
 * Where a device is found. The product works out from it which devices collide, what a daemon must
 * lock, and what {@code check} advises when the device does not answer.
 */
public sealed interface Address {
  /** What no two devices of a bench may share, such as "port /dev/ttyACM0". */
  default Optional<String> exclusiveName() {
    return Optional.empty();
  }

  /** A path, or a USB identity: {@code usb:VENDOR:PRODUCT} or {@code usb:VENDOR:PRODUCT:SERIAL}. */
  record Serial(String port) implements Address {
    @Override
    public Optional<String> exclusiveName() {
      return Optional.of("port " + port.replaceAll("/(\\.?/)+", "/"));
    }
  }

  record Tcp(String host, int port) implements Address {
    @Override
    public Optional<String> exclusiveName() {
      return Optional.of("address " + host.toLowerCase(Locale.ROOT) + ":" + port);
    }
  }

  /** A client of the bench's broker. It may join late, so a daemon starts without it and waits. */
  record Mqtt(String topic) implements Address {
    @Override
    public Optional<String> exclusiveName() {
      return Optional.of("topic " + topic);
    }
  }

  /** The machine's one GPIO header. Devices may share it, but not a channel, which is a pin. */
  record Gpio() implements Address {}

  /** The operator does the work. */
  record ByHand() implements Address {}
}
