package org.safecharge.simulation.field;

import java.util.List;
import org.safecharge.model.Point;

/**
 * The wave of one TX91501 in a room, by the image method. Its amplitude is 1 at a metre along the
 * axis in free space.
 */
final class Transmitter {
  private static final double WAVES_PER_M = 915e6 / 299_792_458;

  /** Nearer than about the antenna's own size, the field rises no further. */
  private static final double MIN_PATH_M = 0.1;

  private static final Phasor.Table NO_SURFACE = new Phasor.Table(cos -> Phasor.ONE);

  private final Point position;
  private final double headingDeg;
  private final AntennaPattern beam;
  private final Enclosure enclosure;

  /** By (1 + cos) / 2 of the angle off the axis: the left side's amplitude, and the right's. */
  private final Phasor.Table pattern;

  private final Image[] images;
  private final List<Scatterer> scatterers;

  /** What each scatterer sends out, at 1 m from it. */
  private final List<Phasor> scattered;

  /** A mirror image, with its mirrored axes and the surfaces that its ray meets. */
  private record Image(
      double x,
      double y,
      double z,
      double aheadX,
      double aheadY,
      double leftX,
      double leftY,
      int firstAxis,
      Phasor.Table first,
      int secondAxis,
      Phasor.Table second) {}

  Transmitter(
      Point position,
      double headingDeg,
      AntennaPattern beam,
      Enclosure enclosure,
      List<Scatterer> scatterers) {
    this.position = position;
    this.headingDeg = headingDeg;
    this.beam = beam;
    this.enclosure = enclosure;
    this.scatterers = scatterers;
    pattern =
        new Phasor.Table(
            x -> {
              double angleDeg = Math.toDegrees(Math.acos(2 * x - 1));
              return new Phasor(Math.sqrt(beam.gain(angleDeg)), Math.sqrt(beam.gain(-angleDeg)));
            });
    images = enclosure.paths().stream().map(this::imageIn).toArray(Image[]::new);
    scattered =
        scatterers.stream()
            .map(
                body ->
                    ofImages(body.position(), 0)
                        .times(Phasor.delayed(body.phaseTurns()))
                        .times(body.strengthM()))
            .toList();
  }

  Transmitter turned(double turnDeg) {
    return new Transmitter(position, headingDeg + turnDeg, beam, enclosure, scatterers);
  }

  Transmitter among(List<Scatterer> bodies) {
    return new Transmitter(position, headingDeg, beam, enclosure, bodies);
  }

  double headingDeg() {
    return headingDeg;
  }

  private Image imageIn(List<Enclosure.Surface> path) {
    double[] place = {position.x(), position.y(), 0};
    double[] flip = {1, 1, 1};
    int[] axes = new int[2];
    Phasor.Table[] reflections = {NO_SURFACE, NO_SURFACE};
    for (int i = 0; i < path.size(); i++) {
      Enclosure.Surface surface = path.get(i);
      int axis = surface.axis();
      place[axis] = 2 * surface.placeM() - place[axis];
      flip[axis] = -flip[axis];
      axes[i] = axis;
      reflections[i] = surface.material().reflection(axis != Enclosure.Z);
    }
    double cos = Math.cos(Math.toRadians(headingDeg));
    double sin = Math.sin(Math.toRadians(headingDeg));
    return new Image(
        place[0],
        place[1],
        place[2],
        flip[0] * cos,
        flip[1] * sin,
        -flip[0] * sin,
        flip[1] * cos,
        axes[0],
        reflections[0],
        axes[1],
        reflections[1]);
  }

  /**
   * The power at {@code riseM} above a point in the room, as a share of free space at 1 m on the
   * axis.
   */
  double power(Point point, double riseM) {
    Phasor sum = ofImages(point, riseM);
    double re = sum.re();
    double im = sum.im();
    for (int i = 0; i < scatterers.size(); i++) {
      double pathM = scatterers.get(i).pathM(point, riseM);
      Phasor wave = scattered.get(i).times(Phasor.delayed(pathM * WAVES_PER_M));
      re += wave.re() / pathM;
      im += wave.im() / pathM;
    }
    return re * re + im * im;
  }

  /** The same with no echo at all. */
  double directPower(Point point) {
    return wave(images[0], point, 0).power();
  }

  private Phasor ofImages(Point point, double riseM) {
    double re = 0;
    double im = 0;
    for (Image image : images) {
      Phasor wave = wave(image, point, riseM);
      re += wave.re();
      im += wave.im();
    }
    return new Phasor(re, im);
  }

  private Phasor wave(Image image, Point point, double riseM) {
    double dx = point.x() - image.x();
    double dy = point.y() - image.y();
    double dz = image.z() - riseM;
    double pathM = Math.sqrt(dx * dx + dy * dy + dz * dz) + Double.MIN_NORMAL;
    double perM = 1 / pathM;
    double x = dx * perM;
    double y = dy * perM;
    double z = dz * perM;
    Phasor sides = pattern.at((1 + x * image.aheadX() + y * image.aheadY()) / 2);
    double leftShare = (1 + x * image.leftX() + y * image.leftY()) / 2;
    double gain = sides.im() + leftShare * (sides.re() - sides.im());
    return Phasor.delayed(pathM * WAVES_PER_M)
        .times(image.first().at(along(image.firstAxis(), x, y, z)))
        .times(image.second().at(along(image.secondAxis(), x, y, z)))
        .times(pathM < MIN_PATH_M ? gain / MIN_PATH_M : gain * perM);
  }

  /** In a box, a ray meets every surface across an axis at the same angle. This is its cosine. */
  private static double along(int axis, double x, double y, double z) {
    return Math.abs(axis == Enclosure.X ? x : axis == Enclosure.Y ? y : z);
  }
}
