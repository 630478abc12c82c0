package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.internal.lp.Constraint;
import org.safecharge.plan.internal.lp.LinearProgram;
import org.safecharge.plan.internal.lp.WarmSolver;

/** Constraints on chargers, sorted into groups that share no charger and so are solved apart. */
final class ConstraintGroups {
  /** The chargers that some constraints tie together, and those constraints. */
  static final class Group {
    private final List<Integer> chargers = new ArrayList<>();
    private final List<Constraint> ceilings = new ArrayList<>();
    private final List<SparseRow> floors = new ArrayList<>();
    private final WarmSolver totalSolver = new WarmSolver();
    private final WarmSolver maxMinSolver = new WarmSolver();
    private boolean changed;

    WarmSolver totalSolver() {
      return totalSolver;
    }

    WarmSolver maxMinSolver() {
      return maxMinSolver;
    }

    List<Integer> chargers() {
      return chargers;
    }

    List<Constraint> ceilings() {
      return ceilings;
    }

    /** The gains of the nodes that must get the least utility or more. */
    List<SparseRow> floors() {
      return floors;
    }
  }

  private final Group[] byCharger;
  private final int[] indexInGroup;

  ConstraintGroups(int chargers) {
    byCharger = new Group[chargers];
    indexInGroup = new int[chargers];
    for (int charger = 0; charger < chargers; charger++) {
      byCharger[charger] = new Group();
      byCharger[charger].chargers.add(charger);
    }
  }

  void addCeiling(Constraint ceiling) {
    join(ceiling.row()).ceilings.add(ceiling);
  }

  void addFloor(SparseRow gains) {
    join(gains).floors.add(gains);
  }

  List<Group> all() {
    List<Group> all = new ArrayList<>();
    for (int charger = 0; charger < indexInGroup.length; charger++) {
      if (indexInGroup[charger] == 0) {
        all.add(byCharger[charger]);
      }
    }
    return all;
  }

  /** The groups that gained a constraint since the last call. */
  List<Group> takeChanged() {
    List<Group> changed = all().stream().filter(group -> group.changed).toList();
    changed.forEach(group -> group.changed = false);
    return changed;
  }

  /** The row with its chargers numbered as in their group. */
  SparseRow local(SparseRow row) {
    return row.renumbered(indexInGroup);
  }

  /**
   * A program over a group's chargers, under its ceilings, with the given objective coefficients.
   */
  LinearProgram program(Group group, IntToDoubleFunction objective, boolean binary) {
    LinearProgram program = new LinearProgram();
    group.chargers.forEach(
        charger -> program.addVariable(objective.applyAsDouble(charger), 1, binary));
    group.ceilings.forEach(
        ceiling -> program.addAtMost(local(ceiling.row()), ceiling.upperBound()));
    return program;
  }

  private Group join(SparseRow row) {
    Group joined = byCharger[row.column(0)];
    for (int entry = 1; entry < row.size(); entry++) {
      Group other = byCharger[row.column(entry)];
      if (other != joined) {
        joined =
            other.chargers.size() > joined.chargers.size()
                ? merge(joined, other)
                : merge(other, joined);
      }
    }
    joined.changed = true;
    return joined;
  }

  private Group merge(Group from, Group into) {
    for (int charger : from.chargers) {
      byCharger[charger] = into;
      indexInGroup[charger] = into.chargers.size();
      into.chargers.add(charger);
    }
    into.ceilings.addAll(from.ceilings);
    into.floors.addAll(from.floors);
    return into;
  }
}
