package org.safecharge.hardware.bridge;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Permit;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.bridge.BridgeProtocol.Command;
import org.safecharge.hardware.bridge.BridgeProtocol.Status;
import org.safecharge.hardware.bridge.BridgeSpec.Chip;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.BadInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The SafeCharge bridge. Its relays and attenuators share one port, so one instance must serve as
 * both the switch and the attenuator.
 *
 * <p>After a reset or the end of its lease the bridge has everything off. Reads then give that true
 * state, and the next call that would raise or keep up power fails with the cause, unless {@link
 * #allOff} comes first.
 */
public final class BridgeDevice implements Switch, Attenuator {
  private static final Logger LOG = LoggerFactory.getLogger(BridgeDevice.class);

  private static final Duration REPLY_TIMEOUT = Duration.ofMillis(500);
  private static final Duration BOOTLOADER_TIME = Duration.ofSeconds(2);
  private static final int BOOT_PROBES = 10;

  /** A second try may have to sit out the bootloader, and both must end within five seconds. */
  private static final Duration LATEST_SECOND_TRY = Duration.ofMillis(1300);

  private final BridgeSpec settings;
  private final Set<Integer> usedRelays;
  private final SerialDialogue dialogue;

  private final BitSet switchedOn = new BitSet();
  private boolean attenuatorsSet;
  private boolean lossLogged;

  /** Starts anywhere, so that a reply meant for an earlier process does not fit either. */
  private short sequence = (short) ThreadLocalRandom.current().nextInt();

  /**
   * Does no I/O.
   *
   * @param usedRelays the channels that {@link #read()} reports; empty if it only attenuates
   */
  public BridgeDevice(BridgeSpec settings, Set<Integer> usedRelays, SerialLink.Opener opener) {
    this.settings = settings;
    this.usedRelays = new TreeSet<>(usedRelays);
    this.dialogue =
        new SerialDialogue(
            "bridge",
            (port, baud) -> afterBootloader(opener.open(port, baud)),
            settings.port(),
            BridgeProtocol.BAUD,
            REPLY_TIMEOUT);
    usedRelays.forEach(this::requireChannel);
  }

  /**
   * Opening the port resets an Arduino. Giving up during its bootloader and opening again would
   * reset it for ever, so this waits for the first sign of life. Silence is left to the dialogue.
   */
  private static SerialLink afterBootloader(SerialLink link) throws IOException {
    long start = System.nanoTime();
    try {
      for (int probe = 0; probe < BOOT_PROBES && isWithin(BOOTLOADER_TIME, start); probe++) {
        link.write(BridgeProtocol.request((short) 0, Command.STATUS, 0, 0));
        byte[] heard = link.read(BOOTLOADER_TIME.dividedBy(BOOT_PROBES));
        if (new String(heard, StandardCharsets.ISO_8859_1).contains("=0000")) {
          break;
        }
      }
      return link;
    } catch (IOException | Permit.WithdrawnException e) {
      link.close();
      throw e;
    }
  }

  private static boolean isWithin(Duration limit, long startNanos) {
    return System.nanoTime() - startNanos < limit.toNanos();
  }

  @Override
  public void set(int channel, boolean on) throws DeviceException {
    requireChannel(channel);
    if (on) {
      unlock();
    }
    switchedOn.set(channel, on);
    ask(Command.RELAY, channel, on ? 1 : 0);
  }

  /** Switches off all eight relays, and confirms it from the pins. Attenuators stay as they are. */
  @Override
  public void allOff() throws DeviceException {
    switchedOn.clear();
    attenuatorsSet = false;
    long start = System.nanoTime();
    Status status;
    try {
      status = ask(Command.ALL_OFF, 0, 0);
    } catch (DeviceException first) {
      if (!isWithin(LATEST_SECOND_TRY, start)) {
        throw first;
      }
      // The port may be left from before a replug.
      status = ask(Command.ALL_OFF, 0, 0);
    }
    if (!status.relaysOn().isEmpty()) {
      throw dialogue.failure("relays " + status.relaysOn() + " stay on; cut their power by hand");
    }
  }

  @Override
  public Map<Integer, OutputState> read() throws DeviceException {
    BitSet on = status().relaysOn();
    Map<Integer, OutputState> states = new LinkedHashMap<>();
    usedRelays.forEach(
        relay -> states.put(relay, on.get(relay) ? OutputState.ON : OutputState.OFF));
    return states;
  }

  @Override
  public void renewLease() throws DeviceException {
    failIfOutputsLost(ask(Command.RENEW, 0, 0));
  }

  @Override
  public double roundDown(int channel, double level) {
    requireChannel(channel);
    double reached = chip().levelAt(stepsFor(level));
    return reached <= level ? reached : 0;
  }

  /** Level 0 gives full attenuation: only the charger's switch can give less. */
  @Override
  public void set(int channel, double level) throws DeviceException {
    requireChannel(channel);
    int steps = stepsFor(level);
    unlock();
    attenuatorsSet = true;
    ask(Command.ATTENUATE, channel, steps);
  }

  /** The level that the firmware last shifted out. The chips themselves cannot be asked. */
  @Override
  public OptionalDouble read(int channel) throws DeviceException {
    requireChannel(channel);
    return OptionalDouble.of(chip().levelAt(status().steps().get(channel)));
  }

  /** The fewest steps that give no more than the level, or all of them. */
  private int stepsFor(double level) {
    Chip chip = chip();
    return IntStream.range(0, chip.mostSteps())
        .filter(steps -> chip.levelAt(steps) <= level)
        .findFirst()
        .orElse(chip.mostSteps());
  }

  /** Asking first also keeps a firmware of the wrong build from ever being told to raise power. */
  private void unlock() throws DeviceException {
    Status status = ask(Command.STATUS, 0, 0);
    failIfOutputsLost(status);
    if (status.locked()) {
      ask(Command.ALL_OFF, 0, 0);
    }
  }

  private Status status() throws DeviceException {
    Status status = ask(Command.STATUS, 0, 0);
    boolean lost = hasLostOutputs(status);
    if (lost && !lossLogged) {
      LOG.warn("{} switched everything off because {}", dialogue, status.lockCause());
    }
    lossLogged = lost;
    return status;
  }

  private boolean hasLostOutputs(Status status) {
    return status.locked() && (attenuatorsSet || !switchedOn.isEmpty());
  }

  private void failIfOutputsLost(Status status) throws DeviceException {
    if (hasLostOutputs(status)) {
      switchedOn.clear();
      attenuatorsSet = false;
      throw dialogue.failure("it switched everything off because " + status.lockCause());
    }
  }

  private Status ask(Command command, int channel, int value) throws DeviceException {
    short number = nextSequence();
    Status status =
        dialogue.exchange(
            BridgeProtocol.request(number, command, channel, value),
            received -> BridgeProtocol.findReply(number, received));
    requireMatchingBuild(status);
    if (status.refused()) {
      failIfOutputsLost(status);
      throw dialogue.failure("it refused the command " + command);
    }
    return status;
  }

  /** Zero is kept for the probes after opening. */
  private short nextSequence() {
    sequence = (short) (sequence == -1 ? 1 : sequence + 1);
    return sequence;
  }

  private void requireMatchingBuild(Status status) throws DeviceException {
    if (status.version() != BridgeProtocol.VERSION) {
      throw dialogue.failure(
          "its firmware speaks protocol " + status.version() + "; flash it from firmware-bridge/");
    }
    if (status.activeLow() != settings.activeLow()) {
      throw dialogue.failure(
          "its firmware is built for active-"
              + (status.activeLow() ? "low" : "high")
              + " relays, but the bench file says activeLow: "
              + settings.activeLow()
              + "; if the bench file is right, every relay is ON now, so cut their power by hand");
    }
    if (settings.attenuators().isPresent() && status.chip() != chip()) {
      throw dialogue.failure(
          "its firmware is built for the " + status.chip() + ", but the bench file says " + chip());
    }
  }

  private Chip chip() {
    return settings
        .attenuators()
        .orElseThrow(
            () -> new BadInputException(dialogue + " needs attenuators: pe4302 or pe43711"));
  }

  private void requireChannel(int channel) {
    if (channel < 0 || channel >= BridgeSpec.CHANNELS) {
      throw new BadInputException(dialogue + " has channels 0 to 7, not " + channel);
    }
  }

  @Override
  public Feedback feedback() {
    return Feedback.READ_BACK;
  }

  @Override
  public Optional<Duration> lease() {
    return Optional.of(BridgeProtocol.LEASE);
  }

  @Override
  public void close() {
    dialogue.close();
  }
}
