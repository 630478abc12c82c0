package org.safecharge.hardware.numato;

import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.serial.SerialRelayBoard;
import org.safecharge.model.BadInputException;

/** A Numato USB relay board. It has no timer: its relays stay as they are if the daemon dies. */
public final class NumatoSwitch extends SerialRelayBoard {
  private static final int MAX_CHANNELS = 32;

  /** The board is a USB modem, which ignores the rate. */
  private static final int BAUD = 19_200;

  private long missedRepliesAtLastSync;

  public NumatoSwitch(NumatoSpec spec, Set<Integer> usedChannels, SerialLink.Opener opener) {
    super(
        new SerialDialogue("Numato board", opener, spec.port(), BAUD, REPLY_TIMEOUT),
        0,
        spec.channels(),
        usedChannels);
    if (channels < 1 || channels > MAX_CHANNELS) {
      throw new BadInputException(dialogue + ": channels must be from 1 to 32, not " + channels);
    }
  }

  @Override
  protected void write(int channel, boolean on) throws DeviceException {
    command("relay " + (on ? "on " : "off ") + nameOf(channel), "");
  }

  @Override
  protected void writeAllOff() throws DeviceException {
    if (hasWholeBoardCommands()) {
      command("relay writeall " + "0".repeat(channels / 4), "");
      return;
    }
    try {
      super.writeAllOff();
    } catch (DeviceException unanswered) {
      // A board that has stopped answering may still obey, so the later relays must hear it too.
      for (int channel = 0; channel < channels; channel++) {
        dialogue.send(("relay off " + nameOf(channel) + "\r").getBytes(StandardCharsets.US_ASCII));
      }
      throw unanswered;
    }
  }

  @Override
  protected BitSet relaysOn() throws DeviceException {
    skipLateReplies();
    if (hasWholeBoardCommands()) {
      String hex = command("relay readall", "(?:[0-9a-f]{2}){1,4}");
      if (hex.length() * 4 != channels) {
        throw dialogue.failure(
            "it has " + hex.length() * 4 + " channels, but the bench file says " + channels);
      }
      return BitSet.valueOf(new long[] {Long.parseLong(hex, 16)});
    }
    BitSet on = new BitSet();
    for (int channel = 0; channel < channels; channel++) {
      on.set(channel, command("relay read " + nameOf(channel), "on|off").equalsIgnoreCase("on"));
    }
    return on;
  }

  /**
   * A late reply to an earlier read looks just like a fresh one. The board answers in order, so
   * once it has answered a different question the late ones are past.
   */
  private void skipLateReplies() throws DeviceException {
    if (dialogue.missedReplies() != missedRepliesAtLastSync) {
      command("ver", "[^>\\r\\n]*");
      missedRepliesAtLastSync = dialogue.missedReplies();
    }
  }

  /** A reply counts only when it is whole: the command's echo, a valid answer, then the prompt. */
  private String command(String command, String answerPattern) throws DeviceException {
    Pattern reply =
        Pattern.compile(
            Pattern.quote(command) + "[\\r\\n]++(" + answerPattern + ")[\\r\\n]*+>",
            Pattern.CASE_INSENSITIVE);
    return dialogue.exchangeText(command + "\r", reply);
  }

  /** The vendor gives readall and writeall for these sizes only. */
  private boolean hasWholeBoardCommands() {
    return channels == 8 || channels == 16 || channels == 32;
  }

  private static char nameOf(int channel) {
    return Character.toUpperCase(Character.forDigit(channel, MAX_CHANNELS));
  }
}
