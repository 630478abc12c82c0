package org.safecharge.hardware.serial;

import java.time.Duration;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.UntimedSwitch;
import org.safecharge.model.BadInputException;

/** What serial relay boards have in common, whatever their bytes. */
public abstract class SerialRelayBoard implements UntimedSwitch {
  protected static final Duration REPLY_TIMEOUT = Duration.ofMillis(500);
  private static final int MAX_REQUESTS = 4;

  protected final SerialDialogue dialogue;
  protected final int channels;
  private final int firstChannel;
  protected final Set<Integer> usedChannels;

  protected interface Question {
    BitSet ask() throws DeviceException;
  }

  protected SerialRelayBoard(
      SerialDialogue dialogue, int firstChannel, int channels, Set<Integer> usedChannels) {
    this.dialogue = dialogue;
    this.firstChannel = firstChannel;
    this.channels = channels;
    this.usedChannels = new TreeSet<>(usedChannels);
    usedChannels.forEach(this::requireChannel);
  }

  protected abstract void write(int channel, boolean on) throws DeviceException;

  /** Asks the board. Bits are numbered as its channels are. */
  protected abstract BitSet relaysOn() throws DeviceException;

  /** One relay at a time, those with a charger first. A board with a faster way overrides it. */
  protected void writeAllOff() throws DeviceException {
    Set<Integer> inOrder = new LinkedHashSet<>(usedChannels);
    IntStream.range(firstChannel, firstChannel + channels).forEach(inOrder::add);
    for (int channel : inOrder) {
      write(channel, false);
    }
  }

  /** The first try at switching everything off. If it is not confirmed, all are written again. */
  protected void writeFirstOff() throws DeviceException {
    writeAllOff();
  }

  @Override
  public Feedback feedback() {
    return Feedback.READ_BACK;
  }

  @Override
  public final void set(int channel, boolean on) throws DeviceException {
    requireChannel(channel);
    write(channel, on);
  }

  /** Switches off the whole board, unused relays too, and confirms it where the board can. */
  @Override
  public final void allOff() throws DeviceException {
    try {
      writeFirstOff();
      confirmAllOff();
    } catch (DeviceException first) {
      // The port may be left from before a replug, or half a frame may have spoilt the command.
      writeAllOff();
      confirmAllOff();
    }
  }

  private void confirmAllOff() throws DeviceException {
    if (feedback() == Feedback.READ_BACK) {
      BitSet stillOn = relaysOn();
      if (!stillOn.isEmpty()) {
        throw dialogue.failure("relays " + stillOn + " stay on; cut their power by hand");
      }
    }
  }

  @Override
  public final Map<Integer, OutputState> read() throws DeviceException {
    Map<Integer, OutputState> states = new LinkedHashMap<>();
    if (feedback() == Feedback.READ_BACK) {
      BitSet on = relaysOn();
      usedChannels.forEach(channel -> states.put(channel, OutputState.of(on.get(channel))));
    } else {
      dialogue.requirePort();
      usedChannels.forEach(channel -> states.put(channel, OutputState.UNKNOWN));
    }
    return states;
  }

  /** For answers with no checksum, of which the first may be stale: two in a row must agree. */
  protected final BitSet agreed(Question question) throws DeviceException {
    BitSet previous = question.ask();
    for (int asked = 1; asked < MAX_REQUESTS; asked++) {
      BitSet latest = question.ask();
      if (latest.equals(previous)) {
        return latest;
      }
      previous = latest;
    }
    throw dialogue.failure("its answers keep changing; check the cable for interference");
  }

  /** Reads a reply that is one byte, 0 or 1, for each channel and nothing else. */
  protected final Optional<BitSet> bytePerChannel(byte[] reply) {
    if (reply.length != channels) {
      return Optional.empty();
    }
    BitSet on = new BitSet();
    for (int i = 0; i < channels; i++) {
      if (reply[i] != 0 && reply[i] != 1) {
        return Optional.empty();
      }
      on.set(firstChannel + i, reply[i] == 1);
    }
    return Optional.of(on);
  }

  private void requireChannel(int channel) {
    int last = firstChannel + channels - 1;
    if (channel < firstChannel || channel > last) {
      throw new BadInputException(
          dialogue + " has channels " + firstChannel + " to " + last + ", not " + channel);
    }
  }

  @Override
  public final void close() {
    dialogue.close();
  }
}
