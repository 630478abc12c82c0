package org.safecharge.simulation.field;

import java.util.function.DoubleFunction;

/** A complex amplitude. */
record Phasor(double re, double im) {
  static final Phasor ONE = new Phasor(1, 0);

  private static final Table CIRCLE =
      new Table(turns -> new Phasor(Math.cos(2 * Math.PI * turns), -Math.sin(2 * Math.PI * turns)));

  /** A wave of amplitude 1 that is late by this many periods. */
  static Phasor delayed(double turns) {
    return CIRCLE.at(turns - Math.floor(turns));
  }

  Phasor plus(Phasor other) {
    return new Phasor(re + other.re, im + other.im);
  }

  Phasor times(double factor) {
    return new Phasor(re * factor, im * factor);
  }

  Phasor times(Phasor other) {
    return new Phasor(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Phasor over(Phasor other) {
    return times(new Phasor(other.re, -other.im)).times(1 / other.power());
  }

  /** The root whose real part is not negative. */
  Phasor sqrt() {
    double size = Math.sqrt(Math.sqrt(power()));
    double angle = Math.atan2(im, re) / 2;
    return new Phasor(size * Math.cos(angle), size * Math.sin(angle));
  }

  double power() {
    return re * re + im * im;
  }

  /** A smooth function on 0 to 1, interpolated, since a peak search calls it millions of times. */
  static final class Table {
    private static final int STEPS = 512;

    private final double[] parts = new double[2 * (STEPS + 2)];

    Table(DoubleFunction<Phasor> function) {
      for (int i = 0; i <= STEPS + 1; i++) {
        Phasor value = function.apply(Math.min(1, (double) i / STEPS));
        parts[2 * i] = value.re;
        parts[2 * i + 1] = value.im;
      }
    }

    Phasor at(double x) {
      int step = (int) (x * STEPS);
      double rest = x * STEPS - step;
      int i = 2 * step;
      return new Phasor(
          parts[i] + rest * (parts[i + 2] - parts[i]),
          parts[i + 1] + rest * (parts[i + 3] - parts[i + 1]));
    }
  }
}
