package org.safecharge.hardware.kmtronic;

import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.serial.PacedRelayBoard;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.hardware.serial.SerialLink;

/** A KMtronic USB relay board. */
final class KmtronicSwitch extends PacedRelayBoard {
  private static final int BAUD = 9600;
  private static final byte START = (byte) 0xff;
  private static final byte ALL_RELAYS = 9;
  private static final byte ASK_ONE = 3;

  KmtronicSwitch(KmtronicSpec spec, Set<Integer> usedChannels, SerialLink.Opener opener) {
    super(
        new SerialDialogue("KMtronic board", opener, spec.port(), BAUD, REPLY_TIMEOUT)
            .advising(
                "check its port, its power, and that channels is the number of its relays; a board that never answers needs readBack: false"),
        spec.channels(),
        usedChannels,
        spec.readBack());
  }

  @Override
  protected void write(int channel, boolean on) throws DeviceException {
    dialogue.send(new byte[] {START, (byte) channel, (byte) (on ? 1 : 0)});
  }

  @Override
  protected BitSet relaysOn() throws DeviceException {
    return agreed(channels == 4 || channels == 8 ? this::askAll : this::askEach);
  }

  private BitSet askAll() throws DeviceException {
    return dialogue.exchange(new byte[] {START, ALL_RELAYS, 0}, this::bytePerChannel);
  }

  private BitSet askEach() throws DeviceException {
    BitSet on = new BitSet();
    for (int channel = 1; channel <= channels; channel++) {
      boolean closed =
          dialogue.exchange(
              new byte[] {START, (byte) channel, ASK_ONE}, KmtronicSwitch::lastOfThree);
      on.set(channel, closed);
    }
    return on;
  }

  private static Optional<Boolean> lastOfThree(byte[] reply) {
    return reply.length == 3 && (reply[2] == 0 || reply[2] == 1)
        ? Optional.of(reply[2] == 1)
        : Optional.empty();
  }
}
