package org.safecharge.hardware.bridge;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safecharge.hardware.bridge.BridgeSpec.Chip;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;

/**
 * The bridge's firmware, byte for byte. It has no thread: its lease runs out when bytes arrive or
 * {@link #checkLease} is called.
 */
public final class BridgeEmulator extends Relays implements DeviceEmulator {
  private static final long LEASE_NANOS = Duration.ofSeconds(2).toNanos();
  private static final Pattern REQUEST = Pattern.compile(":[0-9A-F]{14}\n");
  private static final int REQUEST_CHARACTERS = 16;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final int VERSION = 1;
  private static final int STATUS = 1;
  private static final int ALL_OFF = 2;
  private static final int RELAY = 3;
  private static final int ATTENUATE = 4;
  private static final int RENEW = 5;
  private static final int READY = 0;
  private static final int WAS_RESET = 1;
  private static final int LEASE_EXPIRED = 2;

  private final Chip chip;
  private final int build;
  private final LongSupplier nanoClock;
  private final int[] steps = new int[BridgeSpec.CHANNELS];
  private final BitSet driven = new BitSet();
  private final StringBuilder lastCharacters = new StringBuilder();
  private LevelListener levelListener = (channel, level) -> {};
  private int state = WAS_RESET;
  private long renewedNanos;

  /** Told of each attenuator that is set, in order. */
  interface LevelListener {
    void changed(int channel, double level);
  }

  /** Firmware built to match the settings, just after a reset. */
  public BridgeEmulator(BridgeSpec settings, LongSupplier nanoClock) {
    super(BridgeSpec.CHANNELS);
    this.chip = settings.attenuators().orElse(Chip.PE4302);
    this.build = (settings.activeLow() ? 1 : 0) + (chip == Chip.PE43711 ? 2 : 0);
    this.nanoClock = nanoClock;
    Arrays.fill(steps, chip.mostSteps());
  }

  public synchronized double attenuationDb(int channel) {
    return steps[channel] * chip.stepDb();
  }

  public synchronized double level(int channel) {
    return chip.levelAt(steps[channel]);
  }

  /** The listener is told the present levels at once. */
  synchronized void listenToLevels(LevelListener listener) {
    levelListener = listener;
    for (int channel = 0; channel < channels(); channel++) {
      listener.changed(channel, level(channel));
    }
  }

  /** As after a power dip or the watchdog. */
  public synchronized void reset() {
    lastCharacters.setLength(0);
    shutDown(WAS_RESET);
  }

  public synchronized void checkLease() {
    if (!driven.isEmpty() && nanoClock.getAsLong() - renewedNanos >= LEASE_NANOS) {
      shutDown(LEASE_EXPIRED);
    }
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    checkLease();
    StringBuilder output = new StringBuilder();
    for (byte value : bytes) {
      lastCharacters.append((char) (value & 0xff));
      lastCharacters.delete(0, Math.max(0, lastCharacters.length() - REQUEST_CHARACTERS));
      if (value == '\n' && REQUEST.matcher(lastCharacters).matches()) {
        byte[] request = HEX.parseHex(lastCharacters, 1, REQUEST_CHARACTERS - 1);
        if (checksum(request) == 0) {
          output.append(reply(request, obey(request[2], request[3] & 0xff, request[4] & 0xff)));
        }
      }
    }
    return output.toString().getBytes(StandardCharsets.US_ASCII);
  }

  private boolean obey(int command, int channel, int value) {
    switch (command) {
      case STATUS -> {}
      case ALL_OFF -> {
        openRelays();
        state = READY;
      }
      case RELAY -> {
        if (channel >= channels() || value > 1 || (value == 1 && state != READY)) {
          return false;
        }
        drive(channel, value == 1);
      }
      case ATTENUATE -> {
        if (channel >= channels() || value > chip.mostSteps() || state != READY) {
          return false;
        }
        attenuate(channel, value);
      }
      case RENEW -> renewedNanos = nanoClock.getAsLong();
      default -> {
        return false;
      }
    }
    return true;
  }

  private void drive(int channel, boolean on) {
    if (on) {
      renewedNanos = nanoClock.getAsLong();
    }
    driven.set(channel, on);
    command(channel, on);
  }

  private void attenuate(int channel, int newSteps) {
    steps[channel] = newSteps;
    levelListener.changed(channel, level(channel));
  }

  private void openRelays() {
    IntStream.range(0, channels()).forEach(channel -> drive(channel, false));
  }

  private void shutDown(int cause) {
    openRelays();
    IntStream.range(0, channels()).forEach(channel -> attenuate(channel, chip.mostSteps()));
    state = cause;
  }

  private String reply(byte[] request, boolean obeyed) {
    int pins = IntStream.range(0, channels()).filter(this::isOn).map(relay -> 1 << relay).sum();
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    frame.write(request, 0, 2);
    IntStream.of(VERSION, build, state, obeyed ? 0 : 1, pins).forEach(frame::write);
    Arrays.stream(steps).forEach(frame::write);
    byte[] body = frame.toByteArray();
    return "=" + HEX.formatHex(body) + HEX.toHexDigits((short) checksum(body)) + "\n";
  }

  /** CRC-16/CCITT-FALSE, kept apart from the driver's so that each checks the other. */
  private static int checksum(byte[] bytes) {
    int crc = 0xffff;
    for (byte value : bytes) {
      int top = ((crc >> 8) ^ value) & 0xff;
      top ^= top >> 4;
      crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xffff;
    }
    return crc;
  }
}
