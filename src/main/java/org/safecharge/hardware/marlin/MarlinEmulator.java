package org.safecharge.hardware.marlin;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.gcode.EmulatedCarriage;
import org.safecharge.hardware.gcode.GcodeWords;
import org.safecharge.hardware.gcode.MachinePoint;

/**
 * Marlin 2 without an emergency parser, so that {@code M410} waits its turn. It boots slowly,
 * answers {@code ok} before it moves and to moves that it ignores, reports its target as its
 * position, and says that it is busy while it blocks.
 */
public final class MarlinEmulator implements DeviceEmulator {
  private static final long BOOT_NANOS = 1_500_000_000L;
  private static final long BUSY_INTERVAL_NANOS = 2_000_000_000L;
  private static final int PLANNER_BLOCKS = 15;
  private static final int STEPS_PER_MM = 80;

  private final EmulatedCarriage carriage;
  private final LongSupplier nanoClock;
  private final StringBuilder input = new StringBuilder();
  private final StringBuilder output = new StringBuilder();
  private boolean booting = true;
  private boolean blocked;
  private boolean homed;
  private long dueNanos;
  private double feed = 1500;

  /** The listener is told where the probe really is. */
  public MarlinEmulator(Travel travel, LongSupplier nanoClock, Consumer<Position> listener) {
    this.nanoClock = nanoClock;
    carriage = new EmulatedCarriage(travel, nanoClock, listener);
    dueNanos = nanoClock.getAsLong();
  }

  /** Also a fault: the board loses power for a moment. */
  @Override
  public synchronized void portOpened() {
    carriage.advance();
    carriage.forgetPosition();
    input.setLength(0);
    output.setLength(0);
    booting = true;
    blocked = false;
    homed = false;
    dueNanos = nanoClock.getAsLong() + BOOT_NANOS;
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    run();
    if (!booting) {
      input.append(new String(bytes, StandardCharsets.US_ASCII));
      run();
    }
    byte[] sent = output.toString().getBytes(StandardCharsets.US_ASCII);
    output.setLength(0);
    return sent;
  }

  @Override
  public byte[] poll() {
    return receive(new byte[0]);
  }

  private void run() {
    carriage.advance();
    boolean due = nanoClock.getAsLong() - dueNanos >= 0;
    if (booting && due) {
      booting = false;
      output.append("start\necho: External Reset\nMarlin 2.1.2\necho:SD init fail\n");
    } else if (blocked && !carriage.isMoving()) {
      blocked = false;
      output.append("ok\n");
    } else if (blocked && due) {
      output.append("echo:busy: processing\n");
      block();
    }
    while (!blocked && carriage.queued() < PLANNER_BLOCKS && input.indexOf("\n") >= 0) {
      String line = input.substring(0, input.indexOf("\n")).strip();
      input.delete(0, input.indexOf("\n") + 1);
      if (!line.isEmpty()) {
        execute(line);
        output.append(blocked ? "" : "ok\n");
      }
    }
  }

  private void execute(String line) {
    GcodeWords words = new GcodeWords(line);
    switch (words.commands().stream().findFirst().orElse("")) {
      case "G21", "G90", "M84" -> {}
      case "G1" -> move(words);
      case "G28" -> {
        carriage.beginHoming(MachinePoint.ZERO);
        homed = true;
        block();
      }
      case "M400" -> {
        if (carriage.isMoving()) {
          block();
        }
      }
      case "M410" -> carriage.stopDead();
      case "M114" -> reportPosition();
      case "M115" -> output.append("FIRMWARE_NAME:Marlin 2.1.2\nCap:EMERGENCY_PARSER:0\n");
      default -> output.append("echo:Unknown command: \"").append(line).append("\"\n");
    }
  }

  private void move(GcodeWords words) {
    if (homed) {
      feed = words.value("F", feed);
      carriage.queue(words.target(carriage.target()), feed);
    } else {
      output.append("echo:Home XYZ First\n");
    }
  }

  private void block() {
    blocked = true;
    dueNanos = nanoClock.getAsLong() + BUSY_INTERVAL_NANOS;
  }

  private void reportPosition() {
    MachinePoint target = carriage.target();
    MachinePoint steps = carriage.believed().times(STEPS_PER_MM);
    output.append(
        String.format(
            Locale.ROOT,
            "X:%.2f Y:%.2f Z:%.2f E:0.00 Count X:%.0f Y:%.0f Z:%.0f\n",
            target.x(),
            target.y(),
            target.z(),
            steps.x(),
            steps.y(),
            steps.z()));
  }
}
