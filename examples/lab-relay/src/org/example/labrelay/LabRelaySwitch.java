package org.example.labrelay;

import java.util.BitSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.serial.SerialRelayBoard;

/**
 * Speaks a made-up protocol, of the kind that a small Arduino sketch has. {@code SET 2 1} closes
 * relay 2 and is answered by {@code OK}. {@code GET} is answered by {@code STATE 0100}, a digit for
 * each relay. Lines end in a line feed.
 */
final class LabRelaySwitch extends SerialRelayBoard {
  private static final int BAUD = 9600;
  private static final Pattern OK = Pattern.compile("(OK)\n");

  private final Pattern state;

  LabRelaySwitch(LabRelaySpec spec, Set<Integer> usedChannels, SerialLink.Opener opener) {
    super(
        new SerialDialogue("lab relay board", opener, spec.port(), BAUD, REPLY_TIMEOUT),
        1,
        spec.channels(),
        usedChannels);
    state = Pattern.compile("STATE ([01]{" + spec.channels() + "})\n");
  }

  @Override
  protected void write(int channel, boolean on) throws DeviceException {
    dialogue.exchangeText("SET " + channel + (on ? " 1\n" : " 0\n"), OK);
  }

  /** The reply has no checksum, so it counts only when two in a row agree. */
  @Override
  protected BitSet relaysOn() throws DeviceException {
    return agreed(this::ask);
  }

  private BitSet ask() throws DeviceException {
    String digits = dialogue.exchangeText("GET\n", state);
    BitSet on = new BitSet();
    for (int channel = 1; channel <= channels; channel++) {
      on.set(channel, digits.charAt(channel - 1) == '1');
    }
    return on;
  }
}
