package org.safecharge.plan.internal.fair;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Member;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Region;
import org.safecharge.plan.internal.scape.ChargerReport;
import org.safecharge.plan.internal.scape.Drr;
import org.safecharge.plan.internal.scape.Squares;
import org.safecharge.plan.internal.scape.Zone;

/**
 * Algorithm 3: the mean, over m² ways to cut the field into zones, of each zone's fairest levels.
 */
public final class AreaDivision {
  private static final double MAX_POLICIES_TIMES_CHARGERS = 1e7;

  /** Many policies leave a zone with the same chargers and nodes. */
  private record Contents(List<Integer> chargers, BitSet nodes) {}

  private final int m;
  private final double sideM;
  private final Progress progress;

  private AreaDivision(int m, double sideM, Progress progress) {
    this.m = m;
    this.sideM = sideM;
    this.progress = progress;
  }

  /** The side of an m-zone in squares. */
  public static double zoneSide(double epsilon) {
    return Math.ceil(1 / (1 - Math.sqrt(1 - epsilon / 2)));
  }

  public static Proposal run(Network network) {
    double m = zoneSide(network.terms().epsilon());
    if (m * m * (network.size() + 20) > MAX_POLICIES_TIMES_CHARGERS) {
      throw new BadInputException(
          "area-division has too many policies to try on this bench; raise epsilon, or use the"
              + " algorithm 'default'");
    }
    Drr drr = Drr.run(network, network.terms().epsilon() / 2);
    AreaDivision division = new AreaDivision((int) m, 4 * network.rangeM(), network.progress());
    double[] levels =
        new Squares(drr, division.sideM)
            .planInZones(
                Mail.none(), (head, none) -> division.zones(head), division::planner, m * m);
    return drr.proposal(levels).withCount("policies", (long) (m * m));
  }

  private Map<Region, List<ChargerReport>> zones(Squares.Head head) {
    Map<Region, List<ChargerReport>> zones = new LinkedHashMap<>();
    for (int column = 0; column < m; column++) {
      for (int row = 0; row < m; row++) {
        for (ChargerReport charger : head.members()) {
          if (isClear(charger.position(), column, row, 0.25)) {
            zones
                .computeIfAbsent(zoneOf(charger.position(), column, row), zone -> new ArrayList<>())
                .add(charger);
          }
        }
      }
    }
    return zones;
  }

  private Squares.Planner planner() {
    Map<Contents, Map<Integer, Double>> solved = new HashMap<>();
    return (zone, chargers) -> {
      StoppedException.check(progress);
      Contents contents =
          new Contents(chargers.stream().map(ChargerReport::id).toList(), nodesIn(zone, chargers));
      return solved.computeIfAbsent(
          contents,
          fresh -> {
            progress.report("solving policy " + (zone.policy() + 1) + " of " + m * m);
            return new Zone(chargers, progress).fairest(fresh.nodes());
          });
    };
  }

  private BitSet nodesIn(Region zone, List<ChargerReport> chargers) {
    int column = zone.policy() / m;
    int row = zone.policy() % m;
    BitSet nodes = new BitSet();
    for (ChargerReport charger : chargers) {
      for (Member.Link link : charger.links()) {
        if (!nodes.get(link.node())
            && isClear(link.position(), column, row, 0.5)
            && zoneOf(link.position(), column, row).equals(zone)) {
          nodes.set(link.node());
        }
      }
    }
    return nodes;
  }

  /** A new m-zone: its place between the strips of the policy with this column and row. */
  private Region zoneOf(Point point, int column, int row) {
    return new Region(
        column * m + row,
        (long) Math.floor(pastStrip(point.x(), column) / m),
        (long) Math.floor(pastStrip(point.y(), row) / m));
  }

  /** Whether a point is outside the bands of this half-width, in squares, along the strips. */
  private boolean isClear(Point point, int column, int row, double halfWidth) {
    return isClear(pastStrip(point.x(), column), halfWidth)
        && isClear(pastStrip(point.y(), row), halfWidth);
  }

  /** A band holds only its lower border, so that no point is in the bands of two policies. */
  private boolean isClear(double squaresPast, double halfWidth) {
    double fromNearest = squaresPast - m * Math.rint(squaresPast / m);
    return fromNearest < -halfWidth || fromNearest >= halfWidth;
  }

  /** The distance in squares from the middle of a column or row. */
  private double pastStrip(double coordinateM, int strip) {
    return coordinateM / sideM - strip - 0.5;
  }
}
