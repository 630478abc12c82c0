package org.safecharge.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.safecharge.model.Charger;
import org.safecharge.plan.budget.Allocation;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Stay;
import org.safecharge.report.chart.Drawing;
import org.safecharge.report.chart.FloorMap;
import org.safecharge.report.chart.Style;

/**
 * An allocation from above, as the P³ paper's examples show it: sites by level, ranges and nodes.
 */
final class AllocationMap {
  private AllocationMap() {}

  static Drawing draw(String title, P3Size size, Allocation allocation) {
    List<Receiver> nodes = allocation.problem().nodes();
    Map<Integer, List<Charger>> byLevel = new TreeMap<>();
    for (int site = 0; site < allocation.levels().size(); site++) {
      byLevel
          .computeIfAbsent(allocation.levels().get(site), level -> new ArrayList<>())
          .add(allocation.problem().sites().get(site).charger());
    }
    FloorMap map = new FloorMap(title, FloorMap.areaFor(size.area()));
    byLevel.forEach(
        (level, chargers) -> {
          if (level > 0) {
            double rangeM = size.withMaxLevel(level).model().rangeM();
            map.discs("range", chargers.stream().map(Charger::position).toList(), rangeM);
          }
        });
    map.tracks(
        "node",
        nodes.stream().map(node -> node.stays().stream().map(Stay::position).toList()).toList());
    byLevel.forEach(
        (level, chargers) ->
            map.places(
                level == 0 ? "unused site" : "level " + level,
                level == 0 ? Style.GREY : Style.number(level),
                chargers.stream().map(Charger::position).toList()));
    return map.toDrawing();
  }
}
