package org.safecharge.hardware.grbl;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.MotionException;
import org.safecharge.hardware.MotionException.Remedy;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.gcode.GcodeLink;
import org.safecharge.hardware.gcode.MachinePoint;
import org.safecharge.hardware.serial.SerialLink;

/** Sorts what Grbl sends into acknowledgements, status reports and news of a lost position. */
final class GrblDialogue implements AutoCloseable {
  static final Duration POLL_INTERVAL = Duration.ofMillis(200);

  /** Opening the port resets most boards, and their boot loader must be left in peace. */
  private static final Duration BOOT_TIMEOUT = Duration.ofSeconds(2);

  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(1);
  private static final String SOFT_RESET = "\030";
  private static final double MM_PER_INCH = 25.4;
  private static final Pattern BANNER = Pattern.compile("Grbl(HAL)? \\S+ \\[.*|Grbl(HAL)? \\d.*");

  /** Grbl, FluidNC and grblHAL agree on these. */
  private static final Map<String, String> MEANINGS =
      Map.of(
          "ALARM:1", "a limit switch was hit",
          "ALARM:2", "the move lies beyond its soft limits, so check origin, x, y and z",
          "ALARM:3", "it was reset while moving",
          "ALARM:6", "it was reset while homing",
          "ALARM:7", "its door opened while homing",
          "ALARM:8", "it is still on a switch after homing",
          "ALARM:9", "it found no homing switch",
          "error:5", "homing is switched off, so fit homing switches and set $22=1",
          "error:9", "it is locked by an alarm",
          "error:13", "its safety door is open");

  private final GcodeLink link;
  private boolean trusted;
  private boolean sawBanner;
  private boolean reportsInches;
  private boolean homingOff;
  private @Nullable String reply;
  private @Nullable GrblStatus report;
  private @Nullable MachinePoint offset;

  GrblDialogue(GrblSpec spec, SerialLink.Opener opener, Pace pace) {
    link = new GcodeLink(opener, spec.port(), spec.baud(), pace, this::onLine);
  }

  GcodeLink link() {
    return link;
  }

  /** While the position is trusted, an alarm or a banner fails whichever call is waiting. */
  void setTrusted(boolean trusted) {
    this.trusted = trusted;
  }

  boolean isTrusted() {
    return trusted && link.isOpen();
  }

  /** According to the settings that it last listed. */
  boolean isHomingOff() {
    return homingOff;
  }

  void connect() throws MotionException, InterruptedException {
    if (!link.isOpen()) {
      trusted = false;
      offset = null;
      link.open();
      awaitBanner();
    }
  }

  /** Stops dead and empties the buffers. */
  void sendReset() throws MotionException {
    link.send(SOFT_RESET);
  }

  /** FluidNC lets its user change the banner, so it may never come. */
  void awaitBanner() throws MotionException, InterruptedException {
    sawBanner = false;
    link.await(() -> sawBanner, BOOT_TIMEOUT);
  }

  void send(String line) throws MotionException, InterruptedException {
    reply = null;
    link.sendLine(line);
  }

  boolean isAnswered() {
    return reply != null;
  }

  void requireOk(String line) throws MotionException {
    if (reply == null) {
      throw link.silent("Grbl");
    }
    if (!reply.equals("ok")) {
      throw new MotionException(
          reply.equals("error:9") ? Remedy.HOME : Remedy.PERSON,
          "it answered " + line + " with " + explained(reply));
    }
  }

  /** Empty if it stays silent, as Grbl does after a limit alarm and while homing. */
  Optional<GrblStatus> askStatus(int attempts) throws MotionException, InterruptedException {
    report = null;
    for (int attempt = 0; attempt < attempts && report == null; attempt++) {
      link.send("?");
      link.await(() -> report != null, STATUS_TIMEOUT);
    }
    return Optional.ofNullable(report);
  }

  /** In millimetres. Empty while it reports work coordinates and has not given their offset. */
  Optional<MachinePoint> machinePoint(GrblStatus status) {
    return Optional.ofNullable(status.machine())
        .or(() -> Optional.ofNullable(status.work()).flatMap(this::plusOffset))
        .map(point -> point.times(reportsInches ? MM_PER_INCH : 1));
  }

  private Optional<MachinePoint> plusOffset(MachinePoint work) {
    return Optional.ofNullable(offset).map(work::plus);
  }

  private void onLine(String line) throws MotionException {
    Optional<GrblStatus> status = GrblStatus.parse(line);
    if (status.isPresent()) {
      report = status.get();
      offset = report.offset() == null ? offset : report.offset();
    } else if (line.equals("ok") || line.startsWith("error:")) {
      reply = line;
    } else if (line.startsWith("$13=")) {
      reportsInches = line.startsWith("$13=1");
    } else if (line.startsWith("$22=")) {
      homingOff = line.equals("$22=0");
    } else if (line.startsWith("ALARM:")) {
      losePosition(line.equals("ALARM:2") ? Remedy.PERSON : Remedy.HOME, explained(line));
    } else if (isBanner(line)) {
      sawBanner = true;
      losePosition(Remedy.HOME, "it was reset");
    }
  }

  /** Noise from a restarting board may come before it. A message in brackets may quote it. */
  private static boolean isBanner(String line) {
    return !line.startsWith("[") && BANNER.matcher(line).find();
  }

  private void losePosition(Remedy remedy, String cause) throws MotionException {
    if (trusted) {
      trusted = false;
      throw new MotionException(remedy, cause);
    }
  }

  private static String explained(String code) {
    return MEANINGS.containsKey(code) ? code + " (" + MEANINGS.get(code) + ")" : code;
  }

  @Override
  public void close() {
    link.close();
  }
}
