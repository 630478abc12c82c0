package org.safecharge.hardware.serial;

import java.time.Duration;
import java.util.Set;
import org.safecharge.hardware.DeviceException;

/**
 * A board that acknowledges no command and may miss a frame that follows one too closely. Only
 * reading back shows a lost command, and some of these boards cannot be read.
 */
public abstract class PacedRelayBoard extends SerialRelayBoard {
  /** The 50 ms that one KMtronic box is reported to be given, and a frame's time on the wire. */
  private static final Duration COMMAND_TIME = Duration.ofMillis(55);

  private final boolean readBack;

  /** Channels count from 1. */
  protected PacedRelayBoard(
      SerialDialogue dialogue, int channels, Set<Integer> usedChannels, boolean readBack) {
    super(dialogue.waitingAfterSend(COMMAND_TIME), 1, channels, usedChannels);
    this.readBack = readBack;
  }

  @Override
  public final Feedback feedback() {
    return readBack ? Feedback.READ_BACK : Feedback.NONE;
  }

  /** Reading is quicker than a command to each unused relay, so those wait for the second try. */
  @Override
  protected final void writeFirstOff() throws DeviceException {
    if (!readBack) {
      writeAllOff();
      return;
    }
    for (int channel : usedChannels) {
      write(channel, false);
    }
  }
}
