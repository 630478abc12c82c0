package org.safecharge.gateway;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.safecharge.hardware.emulation.DeviceEmulator;

/** Answers as an NBM-550 does, with error 412 outside remote control. */
final class NardaEmulator implements DeviceEmulator {
  final List<String> commands = new CopyOnWriteArrayList<>();
  volatile String unit = "V/m";
  volatile String measurement = "1.941E+01, 1.9E+01, 0.0, 0.0, 0.0";
  volatile boolean knowsActual = true;
  volatile boolean remote;
  volatile boolean knowsAutoZero = true;

  /** Whether it is time for the meter to zero itself, unless that has been turned off. */
  volatile boolean zeroingIsDue;

  private boolean autoZero = true;

  private final StringBuilder command = new StringBuilder();

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    StringBuilder replies = new StringBuilder();
    for (byte next : bytes) {
      if (next == ';') {
        commands.add(command.toString());
        replies.append(answer(command.toString())).append(";\r");
        command.setLength(0);
      } else {
        command.append((char) next);
      }
    }
    return AccessPointText.bytes(replies.toString());
  }

  private String answer(String asked) {
    if (asked.startsWith("REMOTE ")) {
      remote = asked.endsWith("ON");
      return "0";
    }
    if (!remote) {
      return "412";
    }
    if (asked.equals("AUTO_ZERO OFF") && knowsAutoZero) {
      autoZero = false;
      return "0";
    }
    return switch (asked) {
      // What a real meter says while it zeroes itself is unknown, so this is the worst case.
      case "MEAS?" -> autoZero && zeroingIsDue ? "0.0,0.0" : measurement;
      case "RESULT_UNIT?" -> unit;
      case "RESULT_TYPE ACT" -> knowsActual ? "0" : "402";
      case "MEAS_VIEW NORMAL", "RESULT_TYPE MAX", "RESET_MAX" -> "0";
      default -> "401";
    };
  }
}
