package org.safecharge.gateway;

import java.util.ArrayList;
import java.util.List;

/** Splits a device's bytes at an end mark, in bounded memory. */
final class Frames {
  private static final int MAX_LENGTH = 256;

  private final char end;
  private final StringBuilder partial = new StringBuilder();

  Frames(char end) {
    this.end = end;
  }

  /** The frames that these bytes complete, less line ends. An overlong one comes back as "?". */
  List<String> add(byte[] bytes) {
    List<String> frames = new ArrayList<>();
    for (byte next : bytes) {
      if (next == end) {
        frames.add(partial.length() > MAX_LENGTH ? "?" : partial.toString());
        clear();
      } else if (next != '\r' && next != '\n' && partial.length() <= MAX_LENGTH) {
        // Noise must not reach a terminal as control codes.
        partial.append(next >= ' ' && next <= '~' ? (char) next : '?');
      }
    }
    return frames;
  }

  void clear() {
    partial.setLength(0);
  }
}
