package org.safecharge.exposure.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** A rectangle of the plane, with the chargers that may reach it in the bench's order. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in inner loops.
record Tile(double minX, double maxX, double minY, double maxY, int[] chargers) {
  /**
   * Halves this tile until no side is longer than {@code reaches} times the longest reach in it,
   * and adds the parts that are worth a search.
   */
  void divide(Source[] sources, double reaches, Predicate<Tile> needsSearch, List<Tile> parts) {
    if (chargers.length == 0 || !needsSearch.test(this)) {
      return;
    }
    double maxReachM = 0;
    for (int charger : chargers) {
      maxReachM = Math.max(maxReachM, sources[charger].reachM);
    }
    boolean wide = maxX - minX >= maxY - minY;
    double low = wide ? minX : minY;
    double high = wide ? maxX : maxY;
    double middle = low / 2 + high / 2;
    if (high - low <= reaches * maxReachM || !(low < middle && middle < high)) {
      parts.add(this);
      return;
    }
    part(sources, minX, wide ? middle : maxX, minY, wide ? maxY : middle)
        .divide(sources, reaches, needsSearch, parts);
    part(sources, wide ? middle : minX, maxX, wide ? minY : middle, maxY)
        .divide(sources, reaches, needsSearch, parts);
  }

  boolean meetsAny(BitSet others) {
    for (int charger : chargers) {
      if (others.get(charger)) {
        return true;
      }
    }
    return false;
  }

  /** No more than the distance from the charger to this tile. */
  double distanceM(Source source) {
    double dx = source.x < minX ? minX - source.x : source.x > maxX ? source.x - maxX : 0;
    double dy = source.y < minY ? minY - source.y : source.y > maxY ? source.y - maxY : 0;
    return Math.sqrt(dx * dx + dy * dy) * (1 - 1e-14);
  }

  private Tile part(Source[] sources, double left, double right, double bottom, double top) {
    Tile part = new Tile(left, right, bottom, top, chargers);
    int[] near = new int[chargers.length];
    int count = 0;
    for (int charger : chargers) {
      if (part.distanceM(sources[charger]) <= sources[charger].reachM) {
        near[count++] = charger;
      }
    }
    return new Tile(left, right, bottom, top, Arrays.copyOf(near, count));
  }
}
