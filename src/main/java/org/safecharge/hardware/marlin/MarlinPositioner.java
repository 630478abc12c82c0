package org.safecharge.hardware.marlin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.MotionException;
import org.safecharge.hardware.MotionException.Remedy;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.gcode.GcodeLink;
import org.safecharge.hardware.gcode.MachinePoint;
import org.safecharge.hardware.serial.SerialLink;

/**
 * Drives Marlin one line at a time. {@code M400} waits for the moves to end, and {@code M114} then
 * shows whether they were made: Marlin answers {@code ok} to a move that it clips or ignores.
 */
final class MarlinPositioner implements Positioner {
  /** Opening the port resets many boards, and a boot screen then keeps them busy. */
  private static final Duration BOOT_TIMEOUT = Duration.ofSeconds(3);

  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration HOMING_TIMEOUT = Duration.ofMinutes(10);
  private static final Duration QUIET_TIME = Duration.ofMillis(500);

  /** Without an emergency parser, a halt waits behind {@code M400}. So each leg is this short. */
  private static final double MAX_LEG_SECONDS = 1;

  private static final int MAX_LEGS_QUEUED = 8;
  private static final String NUMBER = "\\s*(-?\\d{1,9}(?:\\.\\d+)?)\\s*";
  private static final Pattern POSITION =
      Pattern.compile("^(?:ok )?X:%1$sY:%1$sZ:%1$s".formatted(NUMBER));

  private final Travel travel;
  private final GcodeLink link;
  private boolean trusted;
  private boolean homing;
  private boolean started;
  private boolean hasEmergencyParser;
  private boolean acknowledged;
  private boolean named;
  private boolean busy;
  private @Nullable MachinePoint reported;

  MarlinPositioner(MarlinSpec spec, SerialLink.Opener opener, Pace pace) {
    travel = spec.travel();
    link = new GcodeLink(opener, spec.port(), spec.baud(), pace, this::onLine);
  }

  @Override
  public Travel travel() {
    return travel;
  }

  @Override
  public void probe() throws MotionException, InterruptedException {
    trusted = false;
    if (!link.isOpen()) {
      started = false;
      link.open();
      link.await(() -> started, BOOT_TIMEOUT);
    }
    // Lines from before a halt may still be answered, so only the ok after the name is this one's.
    named = false;
    hasEmergencyParser = false;
    link.sendLine("M115");
    await(() -> named && acknowledged, REPLY_TIMEOUT);
    link.pause(QUIET_TIME);
  }

  @Override
  public Position home() throws MotionException, InterruptedException {
    probe();
    trusted = true;
    command("G21", REPLY_TIMEOUT);
    command("G90", REPLY_TIMEOUT);
    // Idle motors would be freed after a minute or two, and the probe could then sink.
    command("M84 S0", REPLY_TIMEOUT);
    homing = true;
    command(travel.heights() == null ? "G28 X Y" : "G28", HOMING_TIMEOUT);
    homing = false;
    return position();
  }

  @Override
  public void moveAlong(List<Position> path) throws MotionException, InterruptedException {
    Position from = position();
    List<Position> legs = hasEmergencyParser ? path : shortLegs(from, path);
    int batch = hasEmergencyParser ? MAX_LEGS_QUEUED : 1;
    double lengthM = 0;
    for (int i = 0; i < legs.size(); i++) {
      Position to = legs.get(i);
      command("G1 " + MachinePoint.of(to, travel).words(travel), REPLY_TIMEOUT);
      lengthM += from.distanceTo(to);
      from = to;
      if ((i + 1) % batch == 0 || i == legs.size() - 1) {
        confirm(to, lengthM);
        lengthM = 0;
      }
    }
  }

  private List<Position> shortLegs(Position start, List<Position> path) {
    List<Position> legs = new ArrayList<>();
    Position from = start;
    for (Position to : path) {
      MachinePoint first = MachinePoint.of(from, travel);
      MachinePoint span = MachinePoint.of(to, travel).minus(first);
      int count = (int) Math.ceil(from.distanceTo(to) / travel.speedMPerS() / MAX_LEG_SECONDS);
      for (int i = 1; i < count; i++) {
        legs.add(first.plus(span.times((double) i / count)).onBench(travel));
      }
      legs.add(to);
      from = to;
    }
    return legs;
  }

  private void confirm(Position wanted, double lengthM)
      throws MotionException, InterruptedException {
    // Generous, since the firmware may cap the speed, and not every build says that it is busy.
    Position found = locate(REPLY_TIMEOUT.plusSeconds((long) (20 * lengthM / travel.speedMPerS())));
    if (!travel.isSame(found, wanted)) {
      throw new MotionException(
          Remedy.HOME,
          "it stopped at %s m and not at %s m; check origin, x, y and z against its soft limits"
              .formatted(found.point(), wanted.point()));
    }
  }

  @Override
  public Position position() throws MotionException, InterruptedException {
    if (!trusted || !link.isOpen()) {
      throw new MotionException(Remedy.HOME, "it is not homed");
    }
    link.drain();
    return locate(REPLY_TIMEOUT);
  }

  private Position locate(Duration timeout) throws MotionException, InterruptedException {
    command("M400", timeout);
    reported = null;
    command("M114", REPLY_TIMEOUT);
    if (reported == null) {
      throw new MotionException(Remedy.HOME, "it answered M114 without a position");
    }
    return reported.onBench(travel);
  }

  private void command(String line, Duration timeout) throws MotionException, InterruptedException {
    acknowledged = false;
    link.sendLine(line);
    await(() -> acknowledged, timeout);
  }

  /** A machine that says it is busy gets more time, but not for ever. */
  private void await(BooleanSupplier done, Duration timeout)
      throws MotionException, InterruptedException {
    Duration deadline = link.clock().plus(HOMING_TIMEOUT);
    do {
      busy = false;
      if (link.await(done, timeout)) {
        return;
      }
    } while (busy && link.clock().compareTo(deadline) < 0);
    throw link.silent("Marlin");
  }

  private void onLine(String line) throws MotionException {
    Matcher position = POSITION.matcher(line);
    if (position.find()) {
      reported =
          new MachinePoint(
              Double.parseDouble(position.group(1)),
              Double.parseDouble(position.group(2)),
              Double.parseDouble(position.group(3)));
    }
    if (line.equals("ok") || line.startsWith("ok ")) {
      acknowledged = true;
    } else if (line.contains("FIRMWARE_NAME:")) {
      named = true;
      acknowledged = false;
    } else if (line.equals("Cap:EMERGENCY_PARSER:1")) {
      hasEmergencyParser = true;
    } else if (line.contains("busy:")) {
      busy = true;
    } else if (line.contains("Printer halted") || line.contains("Printer stopped")) {
      throw new MotionException(Remedy.PERSON, "it has shut down (" + line + "), so restart it");
    } else if (line.equals("start") || line.matches("(echo:\\s*)?Marlin .*")) {
      started = true;
      losePosition("it was reset");
    } else if (line.startsWith("Error:")
        || line.contains("Unknown command")
        || (line.contains("endstops hit") && !homing)
        || line.matches("(?i)echo:\\s*Home .*first.*")) {
      losePosition("it reported \"" + line + "\"");
    }
  }

  private void losePosition(String cause) throws MotionException {
    if (trusted) {
      trusted = false;
      throw new MotionException(Remedy.HOME, cause);
    }
  }

  @Override
  public void halt() {
    trusted = false;
    homing = false;
    try {
      if (link.isOpen()) {
        link.send("M410\n");
      }
    } catch (MotionException e) {
      // Nothing more can be sent. Marlin finishes its queued moves by itself.
      link.close();
    }
  }

  @Override
  public void close() {
    link.close();
  }
}
