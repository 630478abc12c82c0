package org.safecharge.simulation.field;

/** What a surface is made of, and its Fresnel coefficients for a vertically polarised wave. */
enum Material {
  CONCRETE(5.3, -0.6),
  PLASTERBOARD(2.9, -0.2),
  /** Steel's conductivity, as a permittivity at 915 MHz. It reflects nearly everything. */
  METAL(1, -1e8);

  // The tables are never written after construction.
  @SuppressWarnings("ImmutableEnumChecker")
  private final Phasor.Table asWall;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Phasor.Table asFloor;

  Material(double permittivityRe, double permittivityIm) {
    Phasor permittivity = new Phasor(permittivityRe, permittivityIm);
    asWall = new Phasor.Table(cos -> fresnel(permittivity, Phasor.ONE, cos));
    asFloor = new Phasor.Table(cos -> fresnel(permittivity, permittivity, cos));
  }

  /**
   * The reflection coefficient by the cosine of the angle of incidence. The electric field lies
   * along a wall (TE), and in the plane of incidence at the floor or ceiling (TM).
   */
  Phasor.Table reflection(boolean wall) {
    return wall ? asWall : asFloor;
  }

  private static Phasor fresnel(Phasor permittivity, Phasor weight, double cos) {
    Phasor root = permittivity.plus(new Phasor(cos * cos - 1, 0)).sqrt();
    Phasor incident = weight.times(cos);
    return incident.plus(root.times(-1)).over(incident.plus(root));
  }
}
