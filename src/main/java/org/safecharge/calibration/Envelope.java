package org.safecharge.calibration;

import java.util.List;
import org.safecharge.model.Lobe;

/**
 * An upper bound on what a charger radiates: the highest of {@code curves}, times the share that
 * {@code lobes} give the direction, with {@code echo} added to the square root of that.
 *
 * @param trusted false when the samples were too few to stand in for the earlier model
 * @param turnDeg the centre of the lobes, anticlockwise from the stated heading
 * @param curves one for each of a range of plausible betas
 * @param echo the amplitude that echoes may add, in square roots of the samples' unit
 */
public record Envelope(
    boolean trusted, double turnDeg, List<Falloff> curves, List<Lobe> lobes, double echo) {
  public Envelope {
    if (curves.isEmpty() || lobes.isEmpty()) {
      throw new IllegalArgumentException("an envelope needs at least one curve and one lobe");
    }
    if (!(echo >= 0 && Double.isFinite(echo))) {
      throw new IllegalArgumentException("echo must be 0 or more, but is " + echo);
    }
    curves = List.copyOf(curves);
    lobes = List.copyOf(lobes);
  }

  /** An envelope without an echo term. */
  public Envelope(boolean trusted, double turnDeg, List<Falloff> curves, List<Lobe> lobes) {
    this(trusted, turnDeg, curves, lobes, 0);
  }

  public Envelope withEcho(double newEcho) {
    return new Envelope(trusted, turnDeg, curves, lobes, newEcho);
  }

  /** In the samples' unit, without the ambient field, {@code angleDeg} from the stated heading. */
  public double at(double distanceM, double angleDeg) {
    double widthDeg = 2 * Math.abs(Math.IEEEremainder(angleDeg - turnDeg, 360));
    double share = 0;
    for (Lobe lobe : lobes) {
      if (widthDeg <= lobe.sectorDeg()) {
        share = Math.max(share, lobe.share());
      }
    }
    double onAxis = 0;
    for (Falloff curve : curves) {
      onAxis = Math.max(onAxis, curve.at(distanceM));
    }
    double direct = share * onAxis;
    return direct + echo * (2 * Math.sqrt(direct) + echo);
  }
}
