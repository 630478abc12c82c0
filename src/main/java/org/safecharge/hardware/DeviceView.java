package org.safecharge.hardware;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What code outside the interlock may do with a device: ask, and never switch. */
public final class DeviceView {
  private final @Nullable Switch relays;
  private final @Nullable Attenuator attenuator;

  DeviceView(@Nullable Switch relays, @Nullable Attenuator attenuator) {
    this.relays = relays;
    this.attenuator = attenuator;
  }

  public boolean isUsed() {
    return relays != null || attenuator != null;
  }

  public boolean hasRelays() {
    return relays != null;
  }

  /** Whether it has relays whose state it cannot report. */
  public boolean lacksFeedback() {
    return relays != null && relays.feedback() == Switch.Feedback.NONE;
  }

  public Optional<Duration> lease() {
    return relays == null ? Optional.empty() : relays.lease();
  }

  /** Asks for these attenuator channels, to see that they answer, and then for the relays. */
  public Map<Integer, OutputState> probe(Collection<Integer> attenuatorChannels)
      throws DeviceException {
    if (attenuator != null) {
      for (int channel : attenuatorChannels) {
        attenuator.read(channel);
      }
    }
    return relays == null ? Map.of() : relays.read();
  }
}
