package org.safecharge.gateway;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

/**
 * One spell of remote control. The meter's keys are locked meanwhile, so its unit cannot change.
 */
final class NardaSession implements Instrument.Session {
  private static final Duration REMOTE_ON_TIME = Duration.ofSeconds(6);
  private static final Duration REPLY_TIME = Duration.ofSeconds(2);
  private static final int GARBLED_REPLIES_BEFORE_RESTART = 3;
  private static final String DONE = "0";
  private static final Pattern ERROR_CODE = Pattern.compile("\\d{1,4}");
  private static final String NUMBER = "\\d++(?:\\.\\d*+)?+(?:[eE][+-]?+\\d{1,3}+)?+";
  private static final Pattern MEASUREMENT =
      Pattern.compile("\\+?+(" + NUMBER + ")(?: *+, *+[+-]?+" + NUMBER + ")*+");

  private final SerialLink link;
  private final Tally tally;
  private final String meterId;
  private final Duration interval;
  private String unit = "";
  private boolean holdsPeaks;
  private int garbledInARow;
  private long nextAskNanos = System.nanoTime();

  NardaSession(SerialLink link, Tally tally, String meterId, Duration interval) {
    this.link = link;
    this.tally = tally;
    this.meterId = meterId;
    this.interval = interval;
  }

  void takeControl() throws IOException {
    command("REMOTE ON", REMOTE_ON_TIME);
    command("MEAS_VIEW NORMAL", REPLY_TIME);
    // What a meter answers while it zeroes itself is unknown, and might pass for a low field.
    if (!ask("AUTO_ZERO OFF", REPLY_TIME).equals(DONE)) {
      tally.tell(
          "auto-zero",
          "The meter refused AUTO_ZERO OFF; turn auto-zero off in its menu, since it may miss a high field while it zeroes itself");
    }
    // A meter left on an average would hide a peak, and one left on hold would never fall.
    holdsPeaks = !ask("RESULT_TYPE ACT", REPLY_TIME).equals(DONE);
    if (holdsPeaks) {
      command("RESULT_TYPE MAX", REPLY_TIME);
      command("RESET_MAX", REPLY_TIME);
    }
    unit = ask("RESULT_UNIT?", REPLY_TIME).replace("\"", "");
    if (!List.of("V/m", "A/m", "mW/cm^2", "W/m^2").contains(unit)) {
      throw new IOException(
          "the meter gives its unit as '" + unit + "'; set it to V/m, A/m, mW/cm² or W/m²");
    }
    // A meter that cannot measure, say for want of a probe, should not be announced as working.
    measure();
  }

  @Override
  public List<InstrumentSample> read() throws IOException, InterruptedException {
    TimeUnit.NANOSECONDS.sleep(nextAskNanos - System.nanoTime());
    nextAskNanos = System.nanoTime() + interval.toNanos();
    String reply = measure();
    Matcher measurement = MEASUREMENT.matcher(reply);
    if (!measurement.matches()) {
      tally.garbled("the meter answered '" + reply + "'");
      if (++garbledInARow >= GARBLED_REPLIES_BEFORE_RESTART) {
        throw new IOException("the meter's answers cannot be read; check the cable and --baud");
      }
      return List.of();
    }
    garbledInARow = 0;
    if (holdsPeaks) {
      command("RESET_MAX", REPLY_TIME);
    }
    double value = Double.parseDouble(measurement.group(1));
    Censoring censoring = Double.isFinite(value) ? Censoring.EXACT : Censoring.AT_LEAST;
    return List.of(new InstrumentSample(Reading.Kind.METER_EMR, meterId, censoring, value, unit));
  }

  /** The meter speaks only when asked, so only a held peak can be old. */
  @Override
  public void skipBacklog() throws IOException {
    if (holdsPeaks) {
      command("RESET_MAX", REPLY_TIME);
    }
  }

  /** Gives the meter its keys back. */
  @Override
  public void close() {
    try {
      ask("REMOTE OFF", Duration.ofMillis(500));
    } catch (IOException e) {
      // The meter is gone, and its own keys can end remote control.
    }
  }

  private String measure() throws IOException {
    String reply = ask("MEAS?", REPLY_TIME);
    if (ERROR_CODE.matcher(reply).matches()) {
      throw refusal("MEAS?", reply);
    }
    return reply;
  }

  private void command(String command, Duration timeLimit) throws IOException {
    String reply = ask(command, timeLimit);
    if (!reply.equals(DONE)) {
      throw refusal(command, reply);
    }
  }

  private String ask(String command, Duration timeLimit) throws IOException {
    link.discardInput();
    link.write((command + ";").getBytes(StandardCharsets.US_ASCII));
    Frames replies = new Frames(';');
    long deadline = System.nanoTime() + timeLimit.toNanos();
    for (long left = timeLimit.toNanos(); left > 0; left = deadline - System.nanoTime()) {
      List<String> complete = replies.add(link.read(Duration.ofNanos(left)));
      if (!complete.isEmpty()) {
        return complete.get(0).strip();
      }
    }
    throw new IOException(
        "the meter did not answer "
            + command
            + "; switch it on, and check --baud (460800 on USB, 115200 on the optical port)");
  }

  private static IOException refusal(String command, String reply) {
    String kind = ERROR_CODE.matcher(reply).matches() ? "error " + reply : "'" + reply + "'";
    return new IOException("the meter answered " + command + " with " + kind);
  }
}
