package org.safecharge.hardware.gcode;

import java.util.Locale;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Travel;
import org.safecharge.model.Point;

/** A position in a machine's own coordinates, in millimetres. */
public record MachinePoint(double x, double y, double z) {
  public static final MachinePoint ZERO = new MachinePoint(0, 0, 0);

  private static final double MM_PER_M = 1000;

  public static MachinePoint of(Position position, Travel travel) {
    Position origin = travel.origin();
    return new MachinePoint(
            position.point().x() - origin.point().x(),
            position.point().y() - origin.point().y(),
            position.heightM() - origin.heightM())
        .times(MM_PER_M);
  }

  public Position onBench(Travel travel) {
    Position origin = travel.origin();
    return new Position(
        new Point(origin.point().x() + x / MM_PER_M, origin.point().y() + y / MM_PER_M),
        origin.heightM() + z / MM_PER_M);
  }

  /** The words of a move to here, such as {@code Y-80.000 F6000}. */
  public String words(Travel travel) {
    return String.format(Locale.ROOT, "X%.3f Y%.3f", x, y)
        + (travel.heights() == null ? "" : String.format(Locale.ROOT, " Z%.3f", z))
        + " F"
        + Math.round(travel.speedMPerS() * MM_PER_M * 60);
  }

  public MachinePoint plus(MachinePoint other) {
    return new MachinePoint(x + other.x, y + other.y, z + other.z);
  }

  public MachinePoint minus(MachinePoint other) {
    return plus(other.times(-1));
  }

  public MachinePoint times(double factor) {
    return new MachinePoint(x * factor, y * factor, z * factor);
  }

  public double length() {
    return Math.sqrt(x * x + y * y + z * z);
  }
}
