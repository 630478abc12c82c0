package org.safecharge.hardware.gcode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Travel;
import org.safecharge.model.Area;
import org.safecharge.model.Point;

/**
 * The mechanics of an emulated machine. It accelerates and brakes, and it has no position feedback:
 * after a dead stop or a power cycle, it is not where its firmware believes until it is homed.
 */
public final class EmulatedCarriage {
  private static final double ACCELERATION_MM_PER_S2 = 400;
  private static final double MAX_SPEED_MM_PER_S = 500;
  private static final double HOMING_SPEED_MM_PER_S = 150;
  private static final double MIN_SPEED_MM_PER_S = 2;
  private static final long STEP_NANOS = 10_000_000;

  /** How long the carriage skids on when its motors stop dead. */
  private static final double SKID_SECONDS = 0.3;

  private record Move(MachinePoint to, double speedMmPerS) {}

  private final Travel travel;
  private final LongSupplier nanoClock;
  private final Consumer<Position> listener;
  private final Deque<Move> moves = new ArrayDeque<>();
  private MachinePoint believed = MachinePoint.ZERO;
  private MachinePoint error;
  private double speedMmPerS;
  private boolean held;
  private long lastNanos;

  /** It starts a little off the middle of its reach. The listener is told where it really is. */
  public EmulatedCarriage(Travel travel, LongSupplier nanoClock, Consumer<Position> listener) {
    this.travel = travel;
    this.nanoClock = nanoClock;
    this.listener = listener;
    Area reach = travel.reach();
    Point start =
        new Point(reach.minX() + 0.55 * reach.widthM(), reach.minY() + 0.45 * reach.heightM());
    error = MachinePoint.of(new Position(start, travel.origin().heightM()), travel);
    lastNanos = nanoClock.getAsLong();
  }

  /** Catches up with the clock. */
  public void advance() {
    long nowNanos = nanoClock.getAsLong();
    while (isMoving() && nowNanos - lastNanos >= STEP_NANOS) {
      step(moves.element(), STEP_NANOS / 1e9);
      lastNanos += STEP_NANOS;
    }
    if (!isMoving()) {
      lastNanos = nowNanos;
    }
    listener.accept(believed.plus(error).onBench(travel));
  }

  private void step(Move move, double seconds) {
    MachinePoint left = move.to().minus(believed);
    double brakingMmPerS = Math.sqrt(2 * ACCELERATION_MM_PER_S2 * left.length());
    double change = ACCELERATION_MM_PER_S2 * seconds;
    speedMmPerS =
        held
            ? Math.max(0, speedMmPerS - change)
            : Math.min(
                Math.min(move.speedMmPerS(), speedMmPerS + change),
                Math.max(MIN_SPEED_MM_PER_S, brakingMmPerS));
    double stepMm = speedMmPerS * seconds;
    if (stepMm >= left.length()) {
      believed = move.to();
      speedMmPerS = 0;
      moves.remove();
    } else {
      believed = believed.plus(left.times(stepMm / left.length()));
    }
  }

  public void queue(MachinePoint to, double feedMmPerMinute) {
    moves.add(new Move(to, Math.min(MAX_SPEED_MM_PER_S, feedMmPerMinute / 60)));
  }

  /** Starts for the switches, Z first. At {@code home} belief and truth agree again. */
  public void beginHoming(MachinePoint home) {
    believed = believed.plus(error);
    error = MachinePoint.ZERO;
    moves.add(
        new Move(new MachinePoint(believed.x(), believed.y(), home.z()), HOMING_SPEED_MM_PER_S));
    moves.add(new Move(home, HOMING_SPEED_MM_PER_S));
  }

  /** A hold brakes, and keeps both the position and the queue. */
  public void setHeld(boolean held) {
    this.held = held;
  }

  /** Drops the queue. In motion, steps are lost. */
  public void stopDead() {
    if (isMoving()) {
      MachinePoint left = moves.element().to().minus(believed);
      error = error.plus(left.times(speedMmPerS * SKID_SECONDS / Math.max(1, left.length())));
    }
    moves.clear();
    speedMmPerS = 0;
    held = false;
  }

  /** As at power-on: wherever it stands is called zero. */
  public void forgetPosition() {
    stopDead();
    error = error.plus(believed);
    believed = MachinePoint.ZERO;
  }

  public boolean isMoving() {
    return !moves.isEmpty() && !(held && speedMmPerS == 0);
  }

  public int queued() {
    return moves.size();
  }

  /** Where the firmware has counted its steps to. */
  public MachinePoint believed() {
    return believed;
  }

  /** Where the last queued move ends. */
  public MachinePoint target() {
    return moves.isEmpty() ? believed : moves.getLast().to();
  }
}
