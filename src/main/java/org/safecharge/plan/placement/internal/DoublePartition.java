package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.safecharge.model.Area;
import org.safecharge.model.Point;

/** PESA's squares of 4D, and the groups of nodes that each policy of erasure leaves apart. */
final class DoublePartition {
  private static final long MAX_LISTED_NODES = 15_000_000;

  private record Block(long column, long row) {}

  private DoublePartition() {}

  /** The paper's K. */
  static long period(double epsilon) {
    return (long) Math.ceil(1 / (1 - Math.sqrt(1 - epsilon / 2)));
  }

  static boolean isTooLarge(List<Point> nodes, double rangeM, long period) {
    Area area = Area.around(nodes);
    long columns = erasures(area.widthM() / (4 * rangeM), period).length;
    long rows = erasures(area.heightM() / (4 * rangeM), period).length;
    return columns * rows * nodes.size() > MAX_LISTED_NODES;
  }

  /** For each policy, its (K − 1)-grids as lists of nodes. */
  static List<List<List<Point>>> policies(List<Point> nodes, double rangeM, long period) {
    Area area = Area.around(nodes);
    double sideM = 4 * rangeM;
    List<List<List<Point>>> policies = new ArrayList<>();
    for (long column : erasures(area.widthM() / sideM, period)) {
      for (long row : erasures(area.heightM() / sideM, period)) {
        Map<Block, List<Point>> blocks = new LinkedHashMap<>();
        for (Point node : nodes) {
          long x = (long) ((node.x() - area.minX()) / sideM) - column;
          long y = (long) ((node.y() - area.minY()) / sideM) - row;
          if (x % period != 0 && y % period != 0) {
            Block block = new Block(Math.floorDiv(x, period), Math.floorDiv(y, period));
            blocks.computeIfAbsent(block, unused -> new ArrayList<>()).add(node);
          }
        }
        policies.add(List.copyOf(blocks.values()));
      }
    }
    return policies;
  }

  /** Where the nodes span fewer than K squares, one policy erases none, and no other beats it. */
  private static long[] erasures(double squares, long period) {
    return squares < (double) (period - 1)
        ? new long[] {-1}
        : LongStream.range(0, period).toArray();
  }
}
