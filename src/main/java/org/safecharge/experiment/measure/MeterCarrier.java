package org.safecharge.experiment.measure;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.layout.Workspace;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.MotionException;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.Travel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/**
 * Carries a meter with a positioner. After any doubt about its position, everything goes off, the
 * machine is homed, and the levels come back only once the probe is at its point again.
 */
final class MeterCarrier {
  private static final int MAX_FAULTS_IN_A_ROW = 3;
  private static final Duration RECONNECT_INTERVAL = Duration.ofSeconds(1);
  private static final Duration RECONNECT_TIMEOUT = Duration.ofSeconds(20);

  private final Positioner positioner;
  private final Interlock interlock;
  private final Pace pace;
  private final String name;
  private final Consumer<String> warnings;
  private final Workspace workspace;

  /** Null while the machine needs homing. */
  private @Nullable Position position;

  /** What was on before this class switched it off. */
  private @Nullable Certificate suspended;

  private boolean wasHomed;
  private int faults;
  private int faultsInARow;
  private Duration unreachableFor = Duration.ZERO;

  MeterCarrier(Positioner positioner, String meterId, Rig rig, Consumer<String> warnings) {
    this.positioner = positioner;
    this.interlock = rig.interlock();
    this.pace = rig.pace();
    this.name = "positioner of meter " + meterId;
    this.warnings = warnings;
    Travel travel = positioner.travel();
    workspace =
        new Workspace(
            interlock.model(),
            meterId,
            travel.reach(),
            travel.origin().point(),
            travel.clearanceM());
  }

  Workspace workspace() {
    return workspace;
  }

  boolean hasZAxis() {
    return positioner.travel().heights() != null;
  }

  /** True of any height on a machine without a Z axis, where a person sets it. */
  boolean reachesHeight(@Nullable Double heightM) {
    Travel.Heights heights = positioner.travel().heights();
    return heights == null || heightM == null || heights.contains(heightM);
  }

  /** False, with a warning, if the point is out of reach. */
  boolean moveTo(Point point, @Nullable Double heightM)
      throws InterruptedException, Refusal, RunFailure {
    boolean reachable =
        workspace.allows(point)
            && reachesHeight(heightM)
            && (position == null || workspace.route(position.point(), point, allOff()).isPresent());
    if (!reachable) {
      warnings.accept("The " + name + " cannot reach " + point + " m, so nothing was read there.");
      return false;
    }
    while (true) {
      long startNanos = System.nanoTime();
      try {
        travelTo(point, heightM);
        break;
      } catch (MotionException e) {
        recover(e, point, Duration.ofNanos(System.nanoTime() - startNanos));
      } catch (InterruptedException | RuntimeException e) {
        abandon();
        throw e;
      }
    }
    Certificate earlier = suspended;
    suspended = null;
    if (earlier != null) {
      interlock.apply(earlier.levels(), earlier.limit().emr());
    }
    return true;
  }

  /** Whether the probe has stayed where it was put. If not, what it read there must not count. */
  boolean hasStayed() throws InterruptedException, RunFailure {
    Position expected = Objects.requireNonNull(position);
    try {
      Position found = positioner.position();
      if (!positioner.travel().isSame(found, expected)) {
        throw new MotionException(
            MotionException.Remedy.HOME, "it moved to " + found.point() + " m unasked");
      }
      faultsInARow = 0;
      return true;
    } catch (MotionException e) {
      recover(e, expected.point(), Duration.ZERO);
      return false;
    }
  }

  private void travelTo(Point point, @Nullable Double heightM)
      throws MotionException, InterruptedException, Refusal, RunFailure {
    if (position == null) {
      // The homing path is the firmware's, and may cross any keep-out disc.
      suspend();
      position = positioner.home();
      wasHomed = true;
      unreachableFor = Duration.ZERO;
    }
    Position from = position;
    Position to = new Position(point, hasZAxis() && heightM != null ? heightM : from.heightM());
    if (to.equals(from)) {
      return;
    }
    Optional<List<Point>> route = workspace.route(from.point(), point, interlock.status().levels());
    if (route.isEmpty()) {
      suspend();
      route = workspace.route(from.point(), point, allOff());
    }
    List<Position> path = new ArrayList<>();
    route
        .orElseThrow(
            () ->
                new RunFailure(
                    "the "
                        + name
                        + " has no route from "
                        + from.point()
                        + " m to "
                        + point
                        + " m that keeps its clearance"))
        .forEach(corner -> path.add(new Position(corner, from.heightM())));
    path.add(to);
    interlock.requireNotTripped();
    positioner.moveAlong(path.stream().distinct().toList());
    position = to;
  }

  private void suspend() throws Refusal {
    noteLevels();
    interlock.switchOff();
    // A charger that did not confirm its "off" has tripped the bench.
    interlock.requireNotTripped();
  }

  private void noteLevels() {
    Certificate inForce = interlock.status().certificate();
    if (inForce != null && inForce.levels().anyOn()) {
      suspended = inForce;
    }
  }

  /** Switching off comes first, and does not wait for the machine to brake. */
  private void abandon() {
    position = null;
    interlock.beginSwitchOff();
    positioner.halt();
  }

  /** Returns if it is worth homing and trying again. */
  private void recover(MotionException fault, Point point, Duration spent)
      throws InterruptedException, RunFailure {
    noteLevels();
    abandon();
    boolean unplugged = fault.remedy() == MotionException.Remedy.RECONNECT;
    boolean isNew = !unplugged || unreachableFor.isZero();
    if (isNew) {
      faults++;
      faultsInARow++;
    }
    if (fault.remedy() == MotionException.Remedy.PERSON
        || faultsInARow >= MAX_FAULTS_IN_A_ROW
        || (unplugged && (!wasHomed || unreachableFor.compareTo(RECONNECT_TIMEOUT) >= 0))) {
      throw new RunFailure(
          "the "
              + name
              + " failed: "
              + fault.getMessage()
              + ". See to it, then resume the run, which homes it first",
          fault);
    }
    if (isNew) {
      warnings.accept(
          String.format(
              "Fault %d of the %s, at the point %s m: %s. Everything went off, and no reading counted until it was homed again.",
              faults, name, point, fault.getMessage()));
    }
    if (unplugged) {
      unreachableFor = unreachableFor.plus(RECONNECT_INTERVAL).plus(isNew ? Duration.ZERO : spent);
      pace.waitFor(RECONNECT_INTERVAL);
    }
  }

  private Levels allOff() {
    return Levels.off(interlock.model().chargers().size());
  }
}
