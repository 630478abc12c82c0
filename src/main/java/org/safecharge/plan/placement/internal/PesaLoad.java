package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A choice of a grid's items, and how full it leaves each constraint. */
final class PesaLoad {
  /** Just over 1, so that adding and removing, which round, never shut out an exact fit. */
  private static final double CAPACITY = 1 + 1e-12;

  final List<Integer> chosen = new ArrayList<>();
  private final PlacementContext ground;
  private final PesaGrid grid;
  private final double[] loads;

  /** The constraint that last shut out each item, which most often does so again. */
  private final int[] lastSquare;

  private final double[] lastWeight;
  private long work;

  PesaLoad(PlacementContext ground, PesaGrid grid) {
    this.ground = ground;
    this.grid = grid;
    loads = new double[grid.squares];
    lastSquare = new int[grid.items.size()];
    lastWeight = new double[grid.items.size()];
  }

  long work() {
    return work;
  }

  Pose pose(int item) {
    return grid.items.get(item).pose();
  }

  List<Pose> poses() {
    return chosen.stream().map(this::pose).toList();
  }

  boolean fits(int item) {
    work += 2;
    if (loads[lastSquare[item]] + lastWeight[item] > CAPACITY) {
      return false;
    }
    work += 10 + chosen.size();
    for (int other : chosen) {
      if (ground.areTooClose(pose(item), pose(other))) {
        return false;
      }
    }
    PesaGrid.Item place = grid.items.get(item);
    int[] offsets = grid.offsets[place.heading()];
    double[] weights = grid.weights[place.heading()];
    for (int i = 0; i < offsets.length; i++) {
      if (loads[place.square() + offsets[i]] + weights[i] > CAPACITY) {
        lastSquare[item] = place.square() + offsets[i];
        lastWeight[item] = weights[i];
        work += i;
        return false;
      }
    }
    work += offsets.length;
    return true;
  }

  void add(int item) {
    chosen.add(item);
    shift(item, 1);
  }

  void remove(int item) {
    chosen.remove(Integer.valueOf(item));
    shift(item, -1);
  }

  void setChosen(List<Integer> items) {
    List<Integer> missing = new ArrayList<>(items);
    for (Integer item : List.copyOf(chosen)) {
      if (!missing.remove(item)) {
        remove(item);
      }
    }
    missing.forEach(this::add);
  }

  /** The most overfull square within an item's reach, or -1. */
  int worstSquare(int item) {
    PesaGrid.Item place = grid.items.get(item);
    int worst = -1;
    for (int offset : grid.offsets[place.heading()]) {
      int square = place.square() + offset;
      worst = loads[square] > (worst < 0 ? CAPACITY : loads[worst]) ? square : worst;
    }
    return worst;
  }

  double weight(int item, int square) {
    PesaGrid.Item place = grid.items.get(item);
    int entry = Arrays.binarySearch(grid.offsets[place.heading()], square - place.square());
    return entry < 0 ? 0 : grid.weights[place.heading()][entry];
  }

  private void shift(int item, int sign) {
    PesaGrid.Item place = grid.items.get(item);
    int[] offsets = grid.offsets[place.heading()];
    double[] weights = grid.weights[place.heading()];
    for (int i = 0; i < offsets.length; i++) {
      loads[place.square() + offsets[i]] += sign * weights[i];
    }
    work += offsets.length;
  }
}
