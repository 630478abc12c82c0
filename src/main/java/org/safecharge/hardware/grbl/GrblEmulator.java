package org.safecharge.hardware.grbl;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.gcode.EmulatedCarriage;
import org.safecharge.hardware.gcode.GcodeWords;
import org.safecharge.hardware.gcode.MachinePoint;

/**
 * Grbl 1.1h with homing on, which reports work coordinates. It boots slowly and locked, answers
 * {@code ok} before it moves and after an aborted line, and is deaf while homing and after a limit
 * alarm.
 */
public final class GrblEmulator implements DeviceEmulator {
  private static final long BOOT_NANOS = 1_200_000_000L;
  private static final int PLANNER_BLOCKS = 15;
  private static final int RECEIVE_BUFFER_BYTES = 127;
  private static final int REPORTS_PER_OFFSET = 10;
  private static final MachinePoint HOME = new MachinePoint(-1, -1, -1);
  private static final MachinePoint WORK_OFFSET = new MachinePoint(-200, -150, -50);
  private static final Set<String> COMMANDS = Set.of("G1", "G21", "G53", "G90");

  private enum State {
    BOOTING,
    LOCKED,
    LIMIT_ALARM,
    HOMING,
    READY,
    HOLD,
    DOOR
  }

  private final EmulatedCarriage carriage;
  private final LongSupplier nanoClock;
  private final StringBuilder input = new StringBuilder();
  private final StringBuilder output = new StringBuilder();
  private State state = State.BOOTING;
  private long bootedNanos;
  private int reports;
  private double feed;

  /** The listener is told where the probe really is. */
  public GrblEmulator(Travel travel, LongSupplier nanoClock, Consumer<Position> listener) {
    this.nanoClock = nanoClock;
    carriage = new EmulatedCarriage(travel, nanoClock, listener);
    bootedNanos = nanoClock.getAsLong();
  }

  /** Also a fault: the board loses power for a moment. */
  @Override
  public synchronized void portOpened() {
    carriage.advance();
    carriage.forgetPosition();
    output.setLength(0);
    state = State.BOOTING;
    bootedNanos = nanoClock.getAsLong() + BOOT_NANOS;
  }

  /** A fault: a limit switch closes. */
  public synchronized void hitLimit() {
    run();
    carriage.stopDead();
    state = State.LIMIT_ALARM;
    print("ALARM:1");
    print("[MSG:Reset to continue]");
  }

  /** A fault: someone opens the safety door. */
  public synchronized void openDoor() {
    run();
    carriage.setHeld(true);
    state = State.DOOR;
    print("[MSG:Check Door]");
  }

  public synchronized boolean isMoving() {
    run();
    return carriage.isMoving();
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    run();
    for (byte next : bytes) {
      if (state != State.BOOTING) {
        take((char) next);
      }
    }
    run();
    byte[] sent = output.toString().getBytes(StandardCharsets.US_ASCII);
    output.setLength(0);
    return sent;
  }

  @Override
  public byte[] poll() {
    return receive(new byte[0]);
  }

  private void take(char next) {
    switch (next) {
      case 0x18 -> reset();
      case '?' -> report();
      case '!' -> changeHold(State.READY, State.HOLD);
      case '~' -> changeHold(State.HOLD, State.READY);
      default -> {
        if (input.length() < RECEIVE_BUFFER_BYTES) {
          input.append(next == '\r' ? '\n' : next);
        }
      }
    }
  }

  private void changeHold(State from, State to) {
    if (state == from) {
      state = to;
      carriage.setHeld(to == State.HOLD);
    }
  }

  private void run() {
    carriage.advance();
    if (state == State.BOOTING && nanoClock.getAsLong() - bootedNanos >= 0) {
      restart(State.LOCKED);
    } else if (state == State.HOMING && !carriage.isMoving()) {
      state = State.READY;
      print("ok");
    }
    while ((state == State.READY || state == State.LOCKED)
        && carriage.queued() < PLANNER_BLOCKS
        && input.indexOf("\n") >= 0) {
      String line = input.substring(0, input.indexOf("\n"));
      input.delete(0, line.length() + 1);
      execute(line.strip());
    }
  }

  private void execute(String line) {
    if (line.isEmpty()) {
      print("ok");
    } else if (line.startsWith("$") && carriage.isMoving()) {
      print("error:8");
    } else if (line.equals("$H")) {
      state = State.HOMING;
      carriage.beginHoming(HOME);
    } else if (line.equals("$$")) {
      List.of("$1=25", "$10=0", "$13=0", "$21=1", "$22=1", "$27=1.000", "ok").forEach(this::print);
    } else if (line.startsWith("$")) {
      print("error:3");
    } else {
      print(state == State.LOCKED ? "error:9" : move(new GcodeWords(line)));
    }
  }

  private String move(GcodeWords words) {
    if (!COMMANDS.containsAll(words.commands())) {
      return "error:20";
    }
    if (words.commands().contains("G1")) {
      feed = words.value("F", feed);
      if (feed <= 0) {
        return "error:22";
      }
      MachinePoint offset = words.commands().contains("G53") ? MachinePoint.ZERO : WORK_OFFSET;
      carriage.queue(words.target(carriage.target().minus(offset)).plus(offset), feed);
    }
    return "ok";
  }

  private void reset() {
    boolean moving = carriage.isMoving();
    if (state == State.HOMING) {
      print("ALARM:6");
      print("ok");
    } else if (moving) {
      print("ALARM:3");
    }
    carriage.stopDead();
    if (state == State.DOOR) {
      restart(State.DOOR);
    } else {
      restart(
          !moving && (state == State.READY || state == State.HOLD) ? State.READY : State.LOCKED);
    }
  }

  private void restart(State next) {
    state = next;
    input.setLength(0);
    reports = 0;
    feed = 0;
    print("");
    print("Grbl 1.1h ['$' for help]");
    if (next == State.LOCKED) {
      print("[MSG:'$H'|'$X' to unlock]");
    }
  }

  private void report() {
    if (state == State.HOMING || state == State.LIMIT_ALARM) {
      return;
    }
    String name =
        switch (state) {
          case HOLD -> carriage.isMoving() ? "Hold:1" : "Hold:0";
          case DOOR -> carriage.isMoving() ? "Door:2" : "Door:1";
          case READY -> carriage.isMoving() ? "Run" : "Idle";
          default -> "Alarm";
        };
    String offset = reports++ % REPORTS_PER_OFFSET == 0 ? "|WCO:" + text(WORK_OFFSET) : "";
    print(
        "<%s|WPos:%s|FS:%d,0%s>"
            .formatted(
                name,
                text(carriage.believed().minus(WORK_OFFSET)),
                carriage.isMoving() ? Math.round(feed) : 0,
                offset));
  }

  private static String text(MachinePoint point) {
    return String.format(Locale.ROOT, "%.3f,%.3f,%.3f", point.x(), point.y(), point.z());
  }

  private void print(String line) {
    output.append(line).append("\r\n");
  }
}
