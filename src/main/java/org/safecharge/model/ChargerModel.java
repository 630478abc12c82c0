package org.safecharge.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * How a charger's power falls off: {@code alpha / (d + beta)²} within its range, times the share of
 * the beam that the direction gets. Echoes add to the square root of that.
 *
 * @param alpha in mW m²
 * @param sectorDeg the full width of the part of the beam that gets all the power
 * @param leakage the share in directions outside the sector and every shoulder
 * @param keepOutM a nearer point counts as if at this distance
 * @param shoulders wider sectors with smaller shares, by which steps can cover a smooth beam
 * @param echo the amplitude, in square roots of a mW, that echoes may add anywhere within range
 */
public record ChargerModel(
    double alpha,
    double betaM,
    double rangeM,
    double sectorDeg,
    double leakage,
    double keepOutM,
    List<Lobe> shoulders,
    double echo) {
  /** A point this near a sector's edge or rim is inside it. */
  public static final double TOUCH_M = 1e-9;

  public ChargerModel {
    Require.positive("alpha", alpha);
    Require.positive("beta", betaM);
    Require.positive("range", rangeM);
    Require.sector(sectorDeg);
    Require.fraction("leakage", leakage);
    Require.notNegative("keepOut", keepOutM);
    Require.notNegative("echo", echo);
    shoulders = List.copyOf(shoulders);
  }

  /** A model without echoes. */
  public ChargerModel(
      double alpha,
      double betaM,
      double rangeM,
      double sectorDeg,
      double leakage,
      double keepOutM,
      List<Lobe> shoulders) {
    this(alpha, betaM, rangeM, sectorDeg, leakage, keepOutM, shoulders, 0);
  }

  /** A charger that radiates alike in all directions. */
  public static ChargerModel disc(double alpha, double betaM, double rangeM) {
    return new ChargerModel(alpha, betaM, rangeM, 360, 0, 0, List.of());
  }

  public ChargerModel withFalloff(double newAlpha, double newBetaM) {
    return new ChargerModel(
        newAlpha, newBetaM, rangeM, sectorDeg, leakage, keepOutM, shoulders, echo);
  }

  public ChargerModel withRange(double newRangeM) {
    return new ChargerModel(alpha, betaM, newRangeM, sectorDeg, leakage, keepOutM, shoulders, echo);
  }

  public ChargerModel withBeam(double newSectorDeg, double newLeakage, List<Lobe> newShoulders) {
    return new ChargerModel(
        alpha, betaM, rangeM, newSectorDeg, newLeakage, keepOutM, newShoulders, echo);
  }

  public ChargerModel withKeepOut(double newKeepOutM) {
    return new ChargerModel(alpha, betaM, rangeM, sectorDeg, leakage, newKeepOutM, shoulders, echo);
  }

  public ChargerModel withEcho(double newEcho) {
    return new ChargerModel(alpha, betaM, rangeM, sectorDeg, leakage, keepOutM, shoulders, newEcho);
  }

  /** The same shape with every power multiplied. */
  public ChargerModel times(double factor) {
    return withFalloff(factor * alpha, betaM).withEcho(Math.sqrt(factor) * echo);
  }

  /** Power on the axis at full level, as if the range had no end. */
  public double onAxisMw(double distanceM) {
    return plusEcho(directMw(distanceM));
  }

  /** The most power that a direct wave of this power and the echoes give together. */
  public double plusEcho(double directMw) {
    return echo == 0 ? directMw : directMw + echo * (2 * Math.sqrt(directMw) + echo);
  }

  private double directMw(double distanceM) {
    double span = Math.max(distanceM, keepOutM) + betaM;
    return alpha / (span * span);
  }

  /**
   * The whole beam as nested steps: widths strictly rise and shares strictly fall. The first is the
   * sector with share 1, and leakage, if any, is the last, 360° wide.
   */
  public List<Lobe> lobes() {
    List<Lobe> candidates = new ArrayList<>(shoulders);
    candidates.add(new Lobe(sectorDeg, 1));
    candidates.add(new Lobe(360, leakage));
    candidates.sort(
        Comparator.comparingDouble(Lobe::share).thenComparingDouble(Lobe::sectorDeg).reversed());
    List<Lobe> steps = new ArrayList<>();
    double coveredDeg = 0;
    for (Lobe lobe : candidates) {
      if (lobe.share() > 0 && lobe.sectorDeg() > coveredDeg) {
        steps.add(lobe);
        coveredDeg = lobe.sectorDeg();
      }
    }
    return List.copyOf(steps);
  }

  /** Power at full level, {@code offAxisDeg} to either side of the heading. */
  public double powerMw(double distanceM, double offAxisDeg) {
    if (distanceM > rangeM + TOUCH_M) {
      return 0;
    }
    double share = covers(sectorDeg, distanceM, offAxisDeg) ? 1 : leakage;
    for (Lobe shoulder : shoulders) {
      if (shoulder.share() > share && covers(shoulder.sectorDeg(), distanceM, offAxisDeg)) {
        share = shoulder.share();
      }
    }
    return plusEcho(share * directMw(distanceM));
  }

  private static boolean covers(double widthDeg, double distanceM, double offAxisDeg) {
    double beyondDeg = Math.abs(offAxisDeg) - widthDeg / 2;
    return beyondDeg <= 0
        || distanceM * Math.sin(Math.toRadians(Math.min(beyondDeg, 90))) <= TOUCH_M;
  }
}
