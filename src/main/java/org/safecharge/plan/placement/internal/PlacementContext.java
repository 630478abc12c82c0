package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Node;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.plan.placement.PlacementProblem;

/**
 * The state that placement algorithms share for one problem. It creates their poses, and collects
 * their notes.
 */
public final class PlacementContext {
  private static final double STEPS_PER_DEGREE = 100;

  final PlacementProblem problem;
  final Radiator radiator;
  final List<Point> nodes;
  final NodeIndex index;

  /** The limit, as power. */
  final double allowedMw;

  private final double stepsPerMetre;
  private final List<String> notes = new ArrayList<>();

  public PlacementContext(PlacementProblem problem) {
    this.problem = problem;
    radiator = new Radiator(problem.model());
    nodes = problem.bench().nodes().stream().map(Node::position).toList();
    index = new NodeIndex(nodes, radiator);
    allowedMw = problem.bench().limit().allowedEmr() / problem.bench().emrPerPower();
    stepsPerMetre = Math.pow(10, Math.max(3, Math.ceil(Math.log10(1000 / radiator.rangeM))));
  }

  /** Why no algorithm could place a useful charger, if that is so. */
  public Optional<String> obstacle() {
    double aloneEmr = problem.bench().emrPerPower() * problem.model().onAxisMw(0);
    double allowedEmr = problem.bench().limit().allowedEmr();
    if (aloneEmr > allowedEmr) {
      return Optional.of(
          "One charger alone breaks the limit: at full level it peaks at "
              + Numbers.brief(aloneEmr)
              + " µW/cm² and "
              + Numbers.brief(allowedEmr)
              + " is allowed. None can be placed without a lower alpha or a larger keepOut.");
    }
    return nodes.isEmpty() || areaServing(nodes).isEmpty()
        ? Optional.of("No node is within range of the area, so there is nothing to charge.")
        : Optional.empty();
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  /** The part of the area within one range of the rectangle around these nodes. */
  Optional<Area> areaServing(List<Point> served) {
    Area near = Area.around(served).grownBy(radiator.rangeM);
    Area area = problem.area();
    double minX = Math.max(near.minX(), area.minX());
    double maxX = Math.min(near.maxX(), area.maxX());
    double minY = Math.max(near.minY(), area.minY());
    double maxY = Math.min(near.maxY(), area.maxY());
    return minX <= maxX && minY <= maxY
        ? Optional.of(new Area(minX, maxX, minY, maxY))
        : Optional.empty();
  }

  @Nullable Pose pose(double x, double y, double headingDeg) {
    return pose(x, y, headingDeg, index);
  }

  /**
   * The nearest pose in the area that has round numbers, or null if it is excluded. Rounding comes
   * before every check, so the numbers that users are given are the ones that were proven.
   */
  @Nullable Pose pose(double x, double y, double headingDeg, NodeIndex served) {
    Area area = problem.area();
    Point at =
        new Point(rounded(x, area.minX(), area.maxX()), rounded(y, area.minY(), area.maxY()));
    if (!problem.allows(at)) {
      return null;
    }
    long turn =
        Math.floorMod(Math.round(headingDeg * STEPS_PER_DEGREE), (long) (360 * STEPS_PER_DEGREE));
    Pose bare = facing(at, radiator.isDirectional() ? (double) turn / STEPS_PER_DEGREE : 0);
    double utility = problem.bench().utilityPerPower() * served.powerMw(bare);
    return new Pose(bare.x(), bare.y(), bare.headingDeg(), bare.axisX(), bare.axisY(), utility);
  }

  /** A pose drawn evenly from a rectangle and from all headings, or null if it is excluded. */
  @Nullable Pose poseIn(Area area, SplittableRandom random) {
    return pose(
        area.minX() + area.widthM() * random.nextDouble(),
        area.minY() + area.heightM() * random.nextDouble(),
        360 * random.nextDouble());
  }

  static Pose facing(Point at, double headingDeg) {
    double radians = Math.toRadians(headingDeg);
    return new Pose(
        at.x(), at.y(), headingDeg, StrictMath.cos(radians), StrictMath.sin(radians), 0);
  }

  boolean areTooClose(Pose first, Pose second) {
    return problem.minSpacingM() > 0
        && first.distanceTo(second.x(), second.y()) < problem.minSpacingM();
  }

  private double rounded(double metres, double min, double max) {
    return Math.max(min, Math.min(max, Math.rint(metres * stepsPerMetre) / stepsPerMetre)) + 0.0;
  }
}
