package org.safecharge.hardware.lcus;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.serial.PacedRelayBoard;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.hardware.serial.SerialLink;

/**
 * An LCUS (CH340) relay board. It acknowledges nothing, and only some boards report their state.
 */
final class LcusSwitch extends PacedRelayBoard {
  private static final int BAUD = 9600;
  private static final int START = 0xa0;
  private static final byte ASK_STATUS = (byte) 0xff;

  /** Twice the length of a frame, so that two frames never run together. */
  private static final Duration FRAME_GAP = Duration.ofMillis(10);

  private static final Pattern STATUS_LINE = Pattern.compile("CH(\\d{1,2}): ?(ON|OFF) *[\\r\\n]");

  LcusSwitch(LcusSpec spec, Set<Integer> usedChannels, SerialLink.Opener opener) {
    super(
        new SerialDialogue("LCUS board", opener, spec.port(), BAUD, REPLY_TIMEOUT)
            .keepingGap(FRAME_GAP)
            .advising(
                "check its port and channels; a board that never answers needs readBack: false"),
        spec.channels(),
        usedChannels,
        spec.readBack());
  }

  @Override
  protected void write(int channel, boolean on) throws DeviceException {
    int state = on ? 1 : 0;
    dialogue.send(
        new byte[] {(byte) START, (byte) channel, (byte) state, (byte) (START + channel + state)});
  }

  @Override
  protected BitSet relaysOn() throws DeviceException {
    return agreed(
        () ->
            dialogue.exchange(
                new byte[] {ASK_STATUS}, reply -> bytePerChannel(reply).or(() -> lines(reply))));
  }

  /** The last run of lines that goes from the first channel to the last without a gap. */
  private Optional<BitSet> lines(byte[] reply) {
    Optional<BitSet> found = Optional.empty();
    BitSet on = new BitSet();
    int expected = 1;
    Matcher line = STATUS_LINE.matcher(new String(reply, StandardCharsets.ISO_8859_1));
    while (line.find()) {
      int channel = Integer.parseInt(line.group(1));
      if (channel == 1 || channel == expected) {
        on.set(channel, line.group(2).equals("ON"));
        expected = channel + 1;
        if (channel == channels) {
          found = Optional.of(on.get(0, channels + 1));
        }
      } else {
        expected = 1;
      }
    }
    return found;
  }
}
