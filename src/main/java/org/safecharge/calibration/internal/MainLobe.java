package org.safecharge.calibration.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;

/**
 * Estimates a beam's heading, width and strength on its axis. The heading is midway between the
 * half-power edges, which assumes no shape: it suits a rounded beam and a flat-topped one.
 */
final class MainLobe {
  private static final double HALF_POWER_DB = Decibels.of(2);

  /** Nothing is inferred between directions further apart than this. */
  private static final double MAX_GAP_DEG = 90;

  /** Side lobes start about this many sector widths from the axis. */
  private static final double SIDE_LOBE_SECTORS = 1.25;

  private final RayCircle ring;
  private final double[] axisWeights;
  private @Nullable Double headingErrorDeg;
  private @Nullable Double sectorDeg;
  private double alphaDb;
  private boolean axisResolved;

  MainLobe(ChargerSamples sampled, FalloffFit fit) {
    ring = new RayCircle(Ray.all(sampled, fit));
    axisWeights = new double[fit.directions().size()];
    double sigmaDb = fit.scatter().sigmaDb();
    // The strongest of many noisy directions is probably a lucky one, so well-sampled ones are
    // favoured.
    Ray strongest =
        ring.rays().stream()
            .filter(ray -> ray.alpha().exact())
            .max(
                Comparator.comparingDouble(ray -> ray.db() - 2 * sigmaDb / Math.sqrt(ray.weight())))
            .orElseThrow();
    alphaDb = strongest.db();
    axisWeights[strongest.index()] = 1;
    // The edges and the strength on the axis each depend on the other.
    for (int pass = 0; pass < 2; pass++) {
      findEdges(ring.rays().indexOf(strongest));
      fitAxis();
    }
  }

  private void findEdges(int start) {
    Double left = edgeDeg(start, 1);
    Double right = edgeDeg(start, -1);
    headingErrorDeg = null;
    sectorDeg = null;
    if (left != null && right != null) {
      headingErrorDeg = Math.IEEEremainder((left + right) / 2, 360);
      sectorDeg = Math.min(360, left - right);
    } else if (left != null && left > 0) {
      sectorDeg = Math.min(360, 2 * left);
    } else if (right != null && right < 0) {
      sectorDeg = Math.min(360, -2 * right);
    } else if (IntStream.range(0, ring.size())
        .allMatch(i -> ring.gapDeg(i, i + 1) <= MAX_GAP_DEG)) {
      sectorDeg = 360.0;
    }
  }

  /** Where the beam falls to half power, and stays there for the next direction too. */
  private @Nullable Double edgeDeg(int start, int step) {
    for (int inner = start; Math.abs(inner - start) < ring.size(); inner += step) {
      int outer = inner + step;
      if (ring.gapDeg(inner, outer) > MAX_GAP_DEG) {
        return null;
      }
      boolean dip = !weak(outer + step) && ring.gapDeg(outer, outer + step) <= 30;
      if (!weak(inner) && weak(outer) && !dip) {
        double fallDb = ring.ray(inner).db() - ring.ray(outer).db();
        double fraction =
            fallDb > 0 ? (ring.ray(inner).db() - alphaDb + HALF_POWER_DB) / fallDb : 0;
        return ring.angleDeg(inner) + step * Math.max(0, fraction) * ring.gapDeg(inner, outer);
      }
    }
    return null;
  }

  private boolean weak(int index) {
    return !ring.ray(index).overRange() && ring.ray(index).db() < alphaDb - HALF_POWER_DB;
  }

  /** Near its axis any smooth beam is a parabola in dB; a flat one is a parabola too. */
  private void fitAxis() {
    Double widthDeg = sectorDeg;
    if (widthDeg == null || (headingErrorDeg == null && widthDeg < 360)) {
      return;
    }
    List<Ray> inside =
        ring.rays().stream()
            .filter(ray -> ray.alpha().exact() && ray.offDeg(turnDeg()) <= widthDeg / 2)
            .toList();
    double weight = inside.stream().mapToDouble(Ray::weight).sum();
    double mean = inside.stream().mapToDouble(ray -> ray.weight() * squareOff(ray)).sum() / weight;
    double spread =
        inside.stream().mapToDouble(ray -> ray.weight() * Math.pow(squareOff(ray) - mean, 2)).sum();
    // The second test avoids extrapolating to an axis far from every sampled direction.
    if (inside.size() < 3 || mean * mean * weight >= 4 * spread) {
      return;
    }
    Arrays.fill(axisWeights, 0);
    alphaDb = 0;
    for (Ray ray : inside) {
      double tilt = widthDeg < 360 ? mean * (squareOff(ray) - mean) / spread : 0;
      axisWeights[ray.index()] = ray.weight() * (1 / weight - tilt);
      alphaDb += axisWeights[ray.index()] * ray.db();
    }
    axisResolved = true;
  }

  private double squareOff(Ray ray) {
    return Math.pow(ray.offDeg(turnDeg()), 2);
  }

  RayCircle ring() {
    return ring;
  }

  double alphaDb() {
    return alphaDb;
  }

  /** How the measured directions' alphas combine into {@link #alphaDb}. */
  double[] axisWeights() {
    return axisWeights.clone();
  }

  /** Whether enough directions lie around the axis to know its strength. */
  boolean axisResolved() {
    return axisResolved;
  }

  double turnDeg() {
    return headingErrorDeg == null ? 0 : headingErrorDeg;
  }

  boolean inSector(Ray ray) {
    return sectorDeg == null || ray.offDeg(turnDeg()) <= sectorDeg / 2;
  }

  List<Ray> sideRays() {
    double fromDeg = sectorDeg == null ? 360 : SIDE_LOBE_SECTORS * sectorDeg;
    return ring.rays().stream().filter(ray -> ray.offDeg(turnDeg()) >= fromDeg).toList();
  }

  /** Null if the directions are too few to show a shape. */
  @Nullable Beam beam() {
    if (ring.size() < 3) {
      return null;
    }
    List<Ray> side = sideRays();
    Double leakage = null;
    if (!side.isEmpty()) {
      leakage =
          Math.min(
              1,
              side.stream().mapToDouble(ray -> Decibels.toRatio(ray.db() - alphaDb)).sum()
                  / side.size());
    }
    List<Beam.Gain> pattern =
        ring.rays().stream()
            .map(ray -> new Beam.Gain(ray.angleDeg(), ray.db() - alphaDb, ray.alpha().censoring()))
            .toList();
    return new Beam(
        headingErrorDeg, sectorDeg, leakage, Staircase.following(this::likelyShare), pattern);
  }

  private double likelyShare(double offDeg) {
    double left = likelyDb(turnDeg() + offDeg);
    double right = likelyDb(turnDeg() - offDeg);
    // A side that was not sampled mirrors the other; where neither was, the weakest level stands.
    double db = Double.isNaN(left) ? right : Double.isNaN(right) ? left : (left + right) / 2;
    if (Double.isNaN(db)) {
      db = ring.rays().stream().mapToDouble(Ray::db).min().orElseThrow();
    }
    return Decibels.toRatio(db - alphaDb);
  }

  private double likelyDb(double angleDeg) {
    int before = ring.before(angleDeg);
    return ring.gapDeg(before, before + 1) > MAX_GAP_DEG
        ? Double.NaN
        : ring.curveDb(before, angleDeg);
  }
}
