package org.safecharge.safety;

import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;

/** What the interlock did. These are stored under these names, with these fields. */
public sealed interface SafetyEvent {
  /** The proof of the state that is about to be commanded. */
  record Certified(Certificate certificate) implements SafetyEvent {}

  /**
   * A command that a device has confirmed.
   *
   * @param action {@code on}, {@code off}, {@code all off} or {@code attenuate}
   * @param channel null for a whole device
   * @param level null unless it attenuates
   */
  record Commanded(
      String deviceId, String action, @Nullable Integer channel, @Nullable Double level)
      implements SafetyEvent {}

  /** A reading raised the model. */
  record Contradicted(Contradiction contradiction) implements SafetyEvent {}

  /** The bench tripped. */
  record Tripped(Trip trip) implements SafetyEvent {}

  /** A person cleared the latch. */
  record WasReset() implements SafetyEvent {}
}
