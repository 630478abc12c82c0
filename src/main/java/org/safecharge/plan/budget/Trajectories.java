package org.safecharge.plan.budget;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;

/** The stays of mobile nodes: from a recorded path, or from the paper's two mobility models. */
public final class Trajectories {
  public static final int MOST_STAYS = 100_000;

  /** Where a node is at a time. It goes straight to the next waypoint, at an even speed. */
  public record Waypoint(Point position, double time) {}

  private Trajectories() {}

  /** Goes on to {@code stays - 1} random points of the area, and waits a random time at each. */
  public static List<Stay> randomWaypoint(
      Point start, Area area, int stays, RandomGenerator random) {
    List<Stay> result = new ArrayList<>();
    for (Point at = start; result.size() < stays; ) {
      result.add(new Stay(at, 1 - random.nextDouble()));
      at =
          new Point(
              area.minX() + area.widthM() * random.nextDouble(),
              area.minY() + area.heightM() * random.nextDouble());
    }
    return result;
  }

  /** Takes {@code stays - 1} steps in random directions, bouncing off the area's sides. */
  public static List<Stay> randomWalk(
      Point start, Area area, int stays, double stepM, RandomGenerator random) {
    List<Stay> result = new ArrayList<>();
    for (Point at = start; result.size() < stays; ) {
      result.add(new Stay(at, 1));
      Point next = at.moved(stepM, 360 * random.nextDouble());
      at =
          new Point(
              bounced(next.x(), area.minX(), area.widthM()),
              bounced(next.y(), area.minY(), area.heightM()));
    }
    return result;
  }

  /**
   * Covers a path with circles. Each is centred where the path has come one radius from its entry
   * point, and lasts until the path leaves it.
   *
   * @param path at least two waypoints, with times that rise
   * @throws BadInputException if that takes more than {@link #MOST_STAYS} circles
   */
  public static List<Stay> along(List<Waypoint> path, double radiusM) {
    List<Stay> stays = new ArrayList<>();
    Mark entry = new Mark(1, path.get(0));
    for (int circle = 0; entry.next < path.size(); circle++) {
      if (circle == MOST_STAYS) {
        throw new BadInputException(
            "the path needs more than " + MOST_STAYS + " circles; raise the precision's radius");
      }
      Mark centre = leave(path, entry, radiusM);
      Mark exit = leave(path, centre, radiusM);
      if (exit.at.time > entry.at.time) {
        // A path that ends before it has come one radius stays around its entry point.
        Mark middle = centre.next < path.size() ? centre : entry;
        stays.add(new Stay(middle.at.position, exit.at.time - entry.at.time));
      }
      entry = exit;
    }
    return stays;
  }

  /** A point of the path, and the waypoint that comes after it. */
  private record Mark(int next, Waypoint at) {}

  /** Where the path first gets this far from the mark, or else its end. */
  private static Mark leave(List<Waypoint> path, Mark mark, double radiusM) {
    Point centre = mark.at.position;
    Waypoint from = mark.at;
    for (int next = mark.next; next < path.size(); next++) {
      Waypoint to = path.get(next);
      if (centre.distanceTo(to.position) > radiusM) {
        double dx = to.position.x() - from.position.x();
        double dy = to.position.y() - from.position.y();
        double length2 = dx * dx + dy * dy;
        double outward =
            (from.position.x() - centre.x()) * dx + (from.position.y() - centre.y()) * dy;
        double startM = centre.distanceTo(from.position);
        double part =
            (Math.sqrt(outward * outward + length2 * (radiusM * radiusM - startM * startM))
                    - outward)
                / length2;
        Point crossing = new Point(from.position.x() + part * dx, from.position.y() + part * dy);
        return new Mark(next, new Waypoint(crossing, from.time + part * (to.time - from.time)));
      }
      from = to;
    }
    return new Mark(path.size(), from);
  }

  private static double bounced(double value, double min, double length) {
    return length == 0 ? min : min + Math.abs(Math.IEEEremainder(value - min, 2 * length));
  }
}
