package org.safecharge.hardware.grbl;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.gcode.MachinePoint;

/**
 * A status report, such as {@code <Run|MPos:-97.412,-64.940,-5.000|FS:600,0>}. Its numbers are in
 * the unit that {@code $13} chooses.
 *
 * @param state with any sub-state, such as {@code Hold:1}
 * @param offset machine less work coordinates, which only some reports give
 */
record GrblStatus(
    String state,
    @Nullable MachinePoint machine,
    @Nullable MachinePoint work,
    @Nullable MachinePoint offset) {
  private static final String NUMBER = "(-?\\d{1,9}(?:\\.\\d+)?)";
  private static final Pattern REPORT = Pattern.compile("<([A-Za-z]+(?::\\d+)?)\\|.*>");

  /** grblHAL may have two axes, or more than three. */
  private static final Pattern COORDINATES =
      Pattern.compile("\\|(MPos|WPos|WCO):%1$s,%1$s(?:,%1$s)?(?=[,|>])".formatted(NUMBER));

  /** Empty for any other line, and for a damaged report. */
  static Optional<GrblStatus> parse(String line) {
    Matcher report = REPORT.matcher(line);
    if (!report.matches()) {
      return Optional.empty();
    }
    Map<String, MachinePoint> fields = new HashMap<>();
    Matcher field = COORDINATES.matcher(line);
    while (field.find()) {
      fields.put(
          field.group(1),
          new MachinePoint(
              Double.parseDouble(field.group(2)),
              Double.parseDouble(field.group(3)),
              field.group(4) == null ? 0 : Double.parseDouble(field.group(4))));
    }
    return Optional.of(
            new GrblStatus(
                report.group(1), fields.get("MPos"), fields.get("WPos"), fields.get("WCO")))
        .filter(status -> status.machine != null || status.work != null);
  }

  boolean is(String name) {
    return state.equals(name) || state.startsWith(name + ":");
  }

  /** By a feed hold or an open door. */
  boolean isHeld() {
    return is("Hold") || is("Door");
  }

  boolean isMoving() {
    return is("Run") || is("Jog") || state.equals("Hold:1") || state.equals("Door:2");
  }
}
