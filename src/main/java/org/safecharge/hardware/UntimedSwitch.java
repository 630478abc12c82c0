package org.safecharge.hardware;

import java.time.Duration;
import java.util.Optional;

/** A switch without a timer: its outputs stay as they are if the daemon dies. */
public interface UntimedSwitch extends Switch {
  @Override
  default Optional<Duration> lease() {
    return Optional.empty();
  }

  @Override
  default void renewLease() throws DeviceException {
    throw new DeviceException("it has no timer to renew");
  }
}
