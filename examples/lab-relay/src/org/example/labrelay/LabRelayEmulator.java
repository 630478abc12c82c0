package org.example.labrelay;

import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;

/** The board's end of the wire. Its channel 1 is relay 0 here. */
final class LabRelayEmulator extends Relays implements DeviceEmulator {
  private static final Pattern SET = Pattern.compile("SET ([1-8]) ([01])");

  private final StringBuilder line = new StringBuilder();

  LabRelayEmulator(int channels) {
    super(channels);
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    StringBuilder replies = new StringBuilder();
    for (byte value : bytes) {
      if (value == '\n') {
        replies.append(obey(line.toString())).append('\n');
        line.setLength(0);
      } else {
        line.append((char) value);
      }
    }
    return replies.toString().getBytes(StandardCharsets.US_ASCII);
  }

  private String obey(String request) {
    if (request.equals("GET")) {
      StringBuilder state = new StringBuilder("STATE ");
      for (int relay = 0; relay < channels(); relay++) {
        state.append(isOn(relay) ? '1' : '0');
      }
      return state.toString();
    }
    Matcher set = SET.matcher(request);
    if (!set.matches() || Integer.parseInt(set.group(1)) > channels()) {
      return "ERROR";
    }
    command(Integer.parseInt(set.group(1)) - 1, set.group(2).equals("1"));
    return "OK";
  }
}
