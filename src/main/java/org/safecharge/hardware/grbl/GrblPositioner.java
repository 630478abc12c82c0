package org.safecharge.hardware.grbl;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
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
 * Drives Grbl 1.1, FluidNC or grblHAL in machine coordinates, one line at a time. Their {@code ok}
 * means only that a move is queued, and even an aborted line gets one, so arrival is always read
 * from a status report. It changes no stored setting and never unlocks with {@code $X}.
 */
final class GrblPositioner implements Positioner {
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(5);

  /** Grbl's default homing speed, 500 mm/min, needs over six minutes for 3.2 m. */
  private static final Duration HOMING_TIMEOUT = Duration.ofMinutes(10);

  private static final Duration BRAKING_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration HOLD_TIMEOUT = Duration.ofSeconds(30);

  /** The firmware may cap the speed, so a move is timed by its progress and not by its length. */
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(8);

  private static final int STATUS_ATTEMPTS = 3;

  private final Travel travel;
  private final GrblDialogue grbl;
  private final GcodeLink link;
  private boolean homing;

  GrblPositioner(GrblSpec spec, SerialLink.Opener opener, Pace pace) {
    travel = spec.travel();
    grbl = new GrblDialogue(spec, opener, pace);
    link = grbl.link();
  }

  @Override
  public Travel travel() {
    return travel;
  }

  @Override
  public void probe() throws MotionException, InterruptedException {
    grbl.connect();
    GrblStatus status = status();
    if (status.is("Door")) {
      throw doorOpen();
    }
    // Grbl refuses this while it moves or is held.
    if ((status.is("Idle") || status.is("Alarm")) && !readSettings()) {
      throw link.silent("Grbl");
    }
    if (grbl.isHomingOff()) {
      throw new MotionException(
          Remedy.PERSON, "homing is switched off, so fit homing switches and set $22=1");
    }
  }

  @Override
  public Position home() throws MotionException, InterruptedException {
    grbl.setTrusted(false);
    grbl.connect();
    link.drain();
    Optional<GrblStatus> found = grbl.askStatus(1);
    if (found.filter(status -> status.is("Door")).isPresent()) {
      throw doorOpen();
    }
    if (found.filter(GrblStatus::isMoving).isPresent()) {
      brake();
    }
    // Only a reset ends a limit alarm, a hold, check mode or a half-received line.
    grbl.sendReset();
    grbl.awaitBanner();
    status();
    readSettings();

    grbl.setTrusted(true);
    homing = true;
    grbl.send("$H");
    link.await(grbl::isAnswered, HOMING_TIMEOUT);
    grbl.requireOk("$H");
    homing = false;
    return awaitRest(position -> true);
  }

  /** A refusal is no fault: the settings then keep their usual values. */
  private boolean readSettings() throws MotionException, InterruptedException {
    grbl.send("$$");
    return link.await(grbl::isAnswered, REPLY_TIMEOUT);
  }

  @Override
  public void moveAlong(List<Position> path) throws MotionException, InterruptedException {
    requireHomed();
    for (Position next : path) {
      String line = "G21 G90 G53 G1 " + MachinePoint.of(next, travel).words(travel);
      grbl.send(line);
      if (!link.await(grbl::isAnswered, GrblDialogue.POLL_INTERVAL)) {
        // The planner is full, or the machine is held.
        follow((status, position) -> grbl.isAnswered());
      }
      grbl.requireOk(line);
    }
    Position end = path.get(path.size() - 1);
    awaitRest(position -> travel.isSame(position, end));
  }

  @Override
  public Position position() throws MotionException, InterruptedException {
    requireHomed();
    link.drain();
    return awaitRest(position -> true);
  }

  /** Just after an {@code ok}, a report can still say Idle at the old place. */
  private Position awaitRest(Predicate<Position> wanted)
      throws MotionException, InterruptedException {
    return follow((status, position) -> status.is("Idle") && wanted.test(position));
  }

  /** Polls until the condition holds. A hold or an open door is waited out, but never lifted. */
  private Position follow(BiPredicate<GrblStatus, Position> done)
      throws MotionException, InterruptedException {
    Position last = null;
    Duration progressAt = link.clock();
    Duration freeAt = link.clock();
    while (true) {
      GrblStatus status = status();
      Position position = grbl.machinePoint(status).map(at -> at.onBench(travel)).orElse(null);
      if (!status.isHeld() && !status.isMoving() && !status.is("Idle") && !status.is("Home")) {
        throw new MotionException(Remedy.HOME, "it is in the state " + status.state());
      }
      if (position != null && done.test(status, position)) {
        return position;
      }
      if (status.isHeld() || !Objects.equals(position, last)) {
        progressAt = link.clock();
      }
      if (!status.isHeld()) {
        freeAt = link.clock();
      } else if (link.clock().minus(freeAt).compareTo(HOLD_TIMEOUT) > 0) {
        throw new MotionException(
            Remedy.PERSON, "its feed hold or safety door has stopped it (" + status.state() + ")");
      }
      if (link.clock().minus(progressAt).compareTo(STALL_TIMEOUT) > 0) {
        throw new MotionException(
            Remedy.HOME,
            position == null
                ? "it reports no machine position, so set $10=1"
                : "it stopped short, at " + position.point() + " m");
      }
      last = position;
      link.pause(GrblDialogue.POLL_INTERVAL);
    }
  }

  private GrblStatus status() throws MotionException, InterruptedException {
    return grbl.askStatus(STATUS_ATTEMPTS).orElseThrow(() -> link.silent("Grbl"));
  }

  private void requireHomed() throws MotionException {
    if (!grbl.isTrusted()) {
      throw new MotionException(Remedy.HOME, "it is not homed");
    }
  }

  private static MotionException doorOpen() {
    return new MotionException(Remedy.PERSON, "its safety door is open");
  }

  @Override
  public void halt() {
    grbl.setTrusted(false);
    if (!link.isOpen()) {
      return;
    }
    try {
      try {
        // A homing cycle ignores a feed hold.
        if (!homing) {
          brake();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      homing = false;
      grbl.sendReset();
    } catch (MotionException e) {
      // Nothing more can be sent. Grbl finishes its queued moves by itself.
      link.close();
    }
  }

  /** A reset at full speed would jolt the probe. */
  private void brake() throws MotionException, InterruptedException {
    link.send("!");
    Duration deadline = link.clock().plus(BRAKING_TIMEOUT);
    while (grbl.askStatus(1).filter(GrblStatus::isMoving).isPresent()
        && link.clock().compareTo(deadline) < 0) {
      link.pause(GrblDialogue.POLL_INTERVAL);
    }
  }

  @Override
  public void close() {
    grbl.close();
  }
}
