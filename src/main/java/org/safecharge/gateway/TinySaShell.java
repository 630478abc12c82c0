package org.safecharge.gateway;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.safecharge.hardware.serial.SerialLink;

/** The tinySA's command line, which echoes a command, prints its answer and then prompts. */
final class TinySaShell {
  private static final String PROMPT = "ch> ";
  private static final Duration TIMEOUT = Duration.ofSeconds(3);
  private static final int MAX_REPLY_BYTES = 4096;
  private static final int MAX_LINE_CHARS = 47;
  private static final int BYTES_PER_POINT = 3;

  private final SerialLink link;

  TinySaShell(SerialLink link) {
    this.link = link;
  }

  /** Erases what an earlier program left half typed. Ending the line instead would run it. */
  void clearLine() throws IOException {
    link.write("\b".repeat(MAX_LINE_CHARS).getBytes(StandardCharsets.US_ASCII));
  }

  String ask(String command) throws IOException {
    String reply = exchange(command, text -> text.endsWith(PROMPT));
    // Noise must not reach a terminal as control codes.
    return reply.substring(0, reply.length() - PROMPT.length()).replaceAll("[^ -~]+", " ").strip();
  }

  /** There are no error codes: a setting that is taken prints nothing. */
  void set(String command) throws IOException {
    String complaint = ask(command);
    if (!complaint.isEmpty()) {
      throw new IOException(
          "the tinySA answered '" + command + "' with '" + complaint + "'; update its firmware");
    }
  }

  /**
   * The raw level of each point, in 32nds of a dB; empty if the scan is damaged or cut short.
   * Unlike {@code scan}, {@code scanraw} does not depend on the display's unit or on its averaging.
   */
  Optional<int[]> scan(long startHz, long stepHz, int points) throws IOException {
    String command = "scanraw " + startHz + " " + (startHz + stepHz * points) + " " + points;
    String reply = exchange(command, text -> text.endsWith(PROMPT) || isCutShort(text, points));
    if (!reply.matches("(?s)\\{(x..){" + points + "}}" + PROMPT)) {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.range(0, points)
            .map(point -> 2 + BYTES_PER_POINT * point)
            .map(at -> (short) (reply.charAt(at) | reply.charAt(at + 1) << 8))
            .toArray());
  }

  /** A touch on the screen ends a scan early, with no prompt. A level's byte can be a brace too. */
  private static boolean isCutShort(String text, int points) {
    return text.matches("(?s)\\{(x..){0," + (points - 1) + "}}");
  }

  /** Gives what follows the echo, one character for each byte. */
  private String exchange(String command, Predicate<String> isComplete) throws IOException {
    link.discardInput();
    link.write((command + "\r").getBytes(StandardCharsets.US_ASCII));
    String echo = command + "\r\n";
    StringBuilder received = new StringBuilder();
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    for (long left = TIMEOUT.toNanos();
        left > 0 && received.length() < MAX_REPLY_BYTES;
        left = deadline - System.nanoTime()) {
      received.append(new String(link.read(Duration.ofNanos(left)), StandardCharsets.ISO_8859_1));
      int start = received.indexOf(echo);
      if (start >= 0 && isComplete.test(received.substring(start + echo.length()))) {
        return received.substring(start + echo.length());
      }
    }
    throw new IOException(
        "the tinySA did not answer '" + command + "'; switch it on, and set its connection to USB");
  }
}
