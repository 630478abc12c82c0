package org.safecharge.hardware.numato;

import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;

/** A Numato USB relay board. What it does not understand gets only the echo and a new prompt. */
public final class NumatoEmulator extends Relays implements DeviceEmulator {
  private static final Pattern ONE_RELAY = Pattern.compile("relay (on|off|read) ([0-9A-V])");
  private static final Pattern WRITE_ALL = Pattern.compile("relay writeall ([0-9a-f]+)");
  private static final String LINE_END = "\n\r";
  private static final int MAX_LINE_LENGTH = 64;

  private final StringBuilder line = new StringBuilder();

  public NumatoEmulator(int channels) {
    super(channels);
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    StringBuilder output = new StringBuilder();
    for (byte value : bytes) {
      char character = (char) (value & 0xff);
      if (character == '\r') {
        String answer = obey(line.toString());
        line.setLength(0);
        output.append(LINE_END).append(answer.isEmpty() ? "" : answer + LINE_END).append('>');
      } else {
        output.append(character);
        if (line.length() < MAX_LINE_LENGTH) {
          line.append(character);
        }
      }
    }
    return output.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private String obey(String text) {
    Matcher one = ONE_RELAY.matcher(text);
    if (one.matches()) {
      return obeyForRelay(one.group(1), Integer.parseInt(one.group(2), 32));
    }
    Matcher all = WRITE_ALL.matcher(text);
    if (all.matches() && all.group(1).length() == hexDigits()) {
      long bits = Long.parseLong(all.group(1), 16);
      for (int channel = 0; channel < channels(); channel++) {
        command(channel, ((bits >> channel) & 1) == 1);
      }
    }
    return switch (text) {
      case "relay readall" -> readAll();
      case "ver" -> "00000001";
      case "id get" -> "EMULATED";
      default -> "";
    };
  }

  private String obeyForRelay(String verb, int channel) {
    if (channel >= channels()) {
      return "";
    }
    if (verb.equals("read")) {
      return isOn(channel) ? "on" : "off";
    }
    command(channel, verb.equals("on"));
    return "";
  }

  private String readAll() {
    long bits = 0;
    for (int channel = 0; channel < channels(); channel++) {
      bits |= isOn(channel) ? 1L << channel : 0;
    }
    return java.util.HexFormat.of().toHexDigits(bits, hexDigits());
  }

  private int hexDigits() {
    return 2 * ((channels() + 7) / 8);
  }
}
