package org.safecharge.hardware.gcode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of G-code, as an emulator reads it. */
public final class GcodeWords {
  private static final Pattern WORD = Pattern.compile("([A-Z])([-+]?(?:\\d+\\.?\\d*|\\.\\d+))?");

  private final List<String> commands = new ArrayList<>();
  private final Map<String, Double> values = new HashMap<>();

  public GcodeWords(String line) {
    Matcher word = WORD.matcher(line.toUpperCase(Locale.ROOT).replace(" ", ""));
    while (word.find()) {
      if ("GM".contains(word.group(1))) {
        commands.add(word.group());
      } else if (word.group(2) != null) {
        values.put(word.group(1), Double.parseDouble(word.group(2)));
      }
    }
  }

  /** The G and M words, such as {@code G1}. */
  public List<String> commands() {
    return List.copyOf(commands);
  }

  public double value(String letter, double fallback) {
    return values.getOrDefault(letter, fallback);
  }

  /** Where the axis words lead, with {@code from} for an axis that has none. */
  public MachinePoint target(MachinePoint from) {
    return new MachinePoint(value("X", from.x()), value("Y", from.y()), value("Z", from.z()));
  }
}
