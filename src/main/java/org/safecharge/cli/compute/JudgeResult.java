package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.JudgementJson;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.Grid;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.sweep.SweepLayer;
import org.safecharge.files.sweep.SweepTable;
import org.safecharge.files.sweep.SweepVerdict;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** A judged sweep file as the judge command prints it. */
record JudgeResult(
    SweepTable sweep, Optional<Grid> grid, SweepVerdict verdict, List<String> warnings) {
  private static final int MAX_POINTS_PRINTED = 10;
  private static final int MAX_GAPS_LISTED = 1000;

  Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = JudgementJson.of(verdict.judgement());
    fields.put("column", verdict.deciding().highestColumn());
    if (hasHeights()) {
      fields.put("z", verdict.deciding().heightM());
      fields.put("layers", verdict.layers().stream().map(JudgeResult::fields).toList());
      fields.put("worstAverage", verdict.worstAverage());
    }
    fields.put("missingAt", verdict.unread().stream().limit(MAX_GAPS_LISTED).toList());
    fields.put("grid", grid.map(found -> List.of(found.columns(), found.rows())).orElse(null));
    fields.put("columns", sweep.columns());
    fields.put("simulated", sweep.simulated());
    fields.put("warnings", warnings);
    return fields;
  }

  void print(PrintWriter out) {
    Judgement judgement = verdict.judgement();
    out.println(judgement.verdict().name() + (sweep.simulated() ? " (simulated readings)" : ""));
    out.println(ColumnUses.sentence(sweep.columns()));
    out.println(
        "Points read: "
            + judgement.points()
            + grid.map(
                    found ->
                        ", on a grid of "
                            + found.columns()
                            + " × "
                            + found.rows()
                            + (found.offGrid() > 0 ? " with " + found.offGrid() + " off it" : ""))
                .orElse("")
            + ".");
    if (judgement.highest() != null) {
      String column = verdict.deciding().highestColumn();
      out.println(
          "Highest: "
              + highest(judgement)
              + ", against a limit of "
              + Numbers.brief(judgement.limitEmr())
              + ".");
      if (column != null) {
        out.println(
            "It comes from "
                + Spelling.quote(column)
                + (hasHeights() ? ", at " + label(verdict.deciding()) : "")
                + ".");
      }
    }
    if (hasHeights()) {
      printLayers(out);
    }
    judgement.reasons().forEach(out::println);
    printPoints(out, "No reading at", verdict.unread());
    printPoints(out, "Excluded on purpose:", judgement.excluded());
    warnings.forEach(warning -> out.println("Warning: " + warning + "."));
    out.println("The verdict speaks of the measured points only.");
  }

  private boolean hasHeights() {
    return verdict.layers().stream().anyMatch(layer -> !layer.layer().name().isEmpty());
  }

  private void printLayers(PrintWriter out) {
    for (SweepVerdict.Layer layer : verdict.layers()) {
      Judgement alone = layer.judgement();
      out.println(
          "At "
              + label(layer.layer())
              + ": "
              + alone.points()
              + " read, "
              + alone.missing()
              + " missing, highest "
              + highest(alone)
              + ".");
    }
    HeightProfile.Average average = verdict.worstAverage();
    if (average != null) {
      out.println(
          "Average over the heights: "
              + Numbers.brief(average.emr())
              + " µW/cm² at the worst place, "
              + new Point(average.x(), average.y())
              + " m. The verdict is on the highest reading.");
    }
  }

  private static Map<String, @Nullable Object> fields(SweepVerdict.Layer layer) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("name", layer.layer().name());
    fields.put("z", layer.layer().heightM());
    Map<String, @Nullable Object> alone = JudgementJson.of(layer.judgement());
    List.of("max", "x", "y", "points", "missing").forEach(key -> fields.put(key, alone.get(key)));
    return fields;
  }

  private static String label(SweepLayer layer) {
    return layer.name().isEmpty() ? "no stated height" : "height " + layer.name();
  }

  private static String highest(Judgement judgement) {
    SweepPoint highest = judgement.highest();
    return highest == null || highest.emr() == null
        ? "none"
        : (highest.emr().boundedAbove() ? "" : "at least ")
            + Numbers.brief(highest.emr().value())
            + " µW/cm² at "
            + highest.point()
            + " m";
  }

  private static void printPoints(PrintWriter out, String label, List<Point> points) {
    if (!points.isEmpty()) {
      int more = points.size() - MAX_POINTS_PRINTED;
      out.println(
          label
              + " "
              + points.stream()
                  .limit(MAX_POINTS_PRINTED)
                  .map(Point::toString)
                  .collect(Collectors.joining(", "))
              + (more > 0 ? " and " + more + " more." : "."));
    }
  }
}
