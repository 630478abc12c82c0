package org.safecharge.exposure.internal;

import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;

/** A best-first branch and bound for the highest EMR over some tiles. */
final class CellSearch {
  private final PriorityQueue<Cell> open =
      new PriorityQueue<>((a, b) -> Double.compare(b.ceiling(), a.ceiling()));
  private Spot best;

  /** Starts from a known spot, and looks only for higher ones. */
  CellSearch(FieldAtLevels state, List<Tile> tiles, Spot known) {
    best = known;
    for (Tile tile : tiles) {
      offer(Cell.of(state, tile));
    }
  }

  Spot best() {
    return best;
  }

  /** No point of the tiles is above this, however far the search has come. */
  double ceiling() {
    return open.isEmpty() ? best.emr() : Math.max(best.emr(), open.element().ceiling());
  }

  /** Goes on until the ceiling is within a fraction of the best spot, or the splits are spent. */
  void narrow(double tolerance, int splits) {
    refineWhile(() -> ceiling() > best.emr() * (1 + tolerance), splits);
  }

  /** Goes on until the limit is proven kept or seen broken, or the splits are spent. */
  void decide(double limitEmr, int splits) {
    refineWhile(() -> best.emr() <= limitEmr && ceiling() > limitEmr, splits);
  }

  private void refineWhile(BooleanSupplier unsettled, int splits) {
    for (int i = 0; i < splits && unsettled.getAsBoolean() && open.element().canSplit(); i++) {
      Cell cell = open.remove();
      Spot sample = cell.sample();
      if (sample.emr() > best.emr()) {
        best = sample;
      }
      cell.split(this::offer);
    }
  }

  private void offer(Cell cell) {
    if (cell.ceiling() > best.emr()) {
      open.add(cell);
    }
  }
}
