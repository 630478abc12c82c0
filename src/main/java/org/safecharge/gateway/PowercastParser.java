package org.safecharge.gateway;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the text of a P2110-EVAL-01 access point. It has no checksum, so a packet counts only if
 * both of its lines have their exact length and follow each other.
 */
final class PowercastParser {
  /** The power is empty when out of range, which can mean too weak or too strong. */
  record Packet(int node, OptionalDouble powerMw) {}

  private record Header(int counter, int node) {}

  private static final int LINE_LENGTH = 72;
  private static final int COUNTER_VALUES = 100_000;

  /** A longer jump of the counter is a restart of the access point. */
  private static final int MAX_GAP = 1000;

  /** The banner at boot has this many lines, whose words we do not rely on. */
  private static final int BANNER_LINES = 3;

  private static final String ADVICE = "if this goes on, check the cable and --baud";
  private static final Pattern FIRST_LINE =
      Pattern.compile("Packet # *(\\d{1,5}) \\| Node +([0-7]) \\| .*");
  private static final Pattern SECOND_LINE =
      Pattern.compile(
          "Time [\\d:]+ \\| dT [\\d:]+ \\| RSSI +(?:(\\d{1,2}\\.\\d{1,2})|-+) ?mW \\| .*");

  private final Tally tally;
  private final Frames lines = new Frames('\n');
  private @Nullable Header header;
  private int lastCounter = -1;
  private int strangeLines;
  private boolean inUnimplementedMode;

  PowercastParser(Tally tally) {
    this.tally = tally;
  }

  List<Packet> add(byte[] bytes) {
    List<Packet> packets = new ArrayList<>();
    for (String line : lines.add(bytes)) {
      take(line).ifPresent(packets::add);
    }
    return packets;
  }

  void forgetPartialPacket() {
    lines.clear();
    header = null;
  }

  private Optional<Packet> take(String line) {
    Header before = header;
    boolean skipThis = inUnimplementedMode && line.startsWith("Time ");
    header = null;
    inUnimplementedMode = line.strip().endsWith("This mode not implemented");
    if (before != null) {
      Optional<Packet> packet = complete(before, line);
      if (packet.isPresent()) {
        return packet;
      }
      tally.garbled(ADVICE);
    }
    Matcher first = FIRST_LINE.matcher(line);
    if (first.matches() && (inUnimplementedMode || line.length() == LINE_LENGTH)) {
      Header found = new Header(Integer.parseInt(first.group(1)), Integer.parseInt(first.group(2)));
      follow(found.counter());
      header = inUnimplementedMode ? null : found;
    } else if (before == null && !skipThis) {
      judgeOtherLine(line);
    }
    return Optional.empty();
  }

  private static Optional<Packet> complete(Header header, String line) {
    Matcher second = SECOND_LINE.matcher(line);
    if (line.length() != LINE_LENGTH || !second.matches()) {
      return Optional.empty();
    }
    if (second.group(1) == null) {
      return Optional.of(new Packet(header.node(), OptionalDouble.empty()));
    }
    // The access point prints dashes for what is too weak, so a zero is damage.
    double powerMw = Double.parseDouble(second.group(1));
    return powerMw > 0
        ? Optional.of(new Packet(header.node(), OptionalDouble.of(powerMw)))
        : Optional.empty();
  }

  private void follow(int counter) {
    int gap = Math.floorMod(counter - lastCounter - 1, COUNTER_VALUES);
    if (lastCounter >= 0 && gap <= MAX_GAP) {
      tally.add(Tally.Count.MISSED, gap);
    }
    lastCounter = counter;
    strangeLines = 0;
  }

  private void judgeOtherLine(String line) {
    if (line.isBlank() || inUnimplementedMode || line.strip().endsWith("Time since last packet")) {
      strangeLines = line.isBlank() ? strangeLines : 0;
    } else if (line.contains(" | ") || line.contains("?") || ++strangeLines > BANNER_LINES) {
      tally.garbled(ADVICE);
    }
  }
}
