package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.safecharge.cli.terminal.TextTable;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Numbers;
import org.safecharge.study.ComparedProblem;
import org.safecharge.study.Comparison;

/** A comparison as {@code compare} prints it. */
final class ComparisonText {
  private static final String NONE = "-";

  private ComparisonText() {}

  static Map<String, Object> fields(Comparison comparison) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("problem", comparison.contest().problem());
    comparison.bound().ifPresent(bound -> fields.put("bound", bound));
    fields.put(
        "algorithms", comparison.rows().stream().map(row -> fields(comparison, row)).toList());
    return fields;
  }

  private static Map<String, Object> fields(Comparison comparison, Comparison.Row row) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("algorithm", row.algorithm());
    fields.put("status", row.status());
    ComparedProblem.Answer answer = row.answer();
    if (answer != null) {
      fields.put("objective", answer.objective());
      comparison.bound().ifPresent(bound -> fields.put("gap", Comparison.shortfall(answer, bound)));
      comparison
          .best()
          .ifPresent(best -> fields.put("behindBest", Comparison.shortfall(answer, best)));
      Certificate certificate = answer.certificate();
      if (certificate != null) {
        fields.put("safe", certificate.safe());
        fields.put("peak", certificate.peak());
      }
      fields.putAll(answer.counts());
    }
    fields.put("solveSeconds", row.seconds());
    fields.put("timedRuns", row.runs());
    fields.put("notes", row.notes());
    return fields;
  }

  static void print(PrintWriter out, List<Comparison> comparisons) {
    for (Comparison comparison : comparisons) {
      OptionalDouble bound = comparison.bound();
      out.println(
          comparison.contest().problem()
              + ": "
              + comparison.contest().measure()
              + ". "
              + (bound.isPresent()
                  ? "Gaps are to the proven bound of " + Numbers.brief(bound.getAsDouble()) + "."
                  : "No bound is proven, so gaps are to the best answer."));
      boolean agents =
          comparison.rows().stream()
              .map(Comparison.Row::answer)
              .anyMatch(answer -> answer != null && answer.counts().containsKey("rounds"));
      List<List<String>> rows = new ArrayList<>();
      rows.add(
          List.of(
              "Algorithm",
              "Status",
              "Objective",
              "Gap",
              "Peak (µW/cm²)",
              "Time (s) ",
              "Rounds",
              "Messages"));
      comparison
          .rows()
          .forEach(row -> rows.add(cells(row, bound.orElse(comparison.best().orElse(0)))));
      TextTable.print(
          out,
          "llrrrrrr",
          rows.stream().map(row -> agents ? row : row.subList(0, row.size() - 2)).toList());
      printNotes(out, comparison.rows());
      out.println();
    }
    out.println(
        "A time is the fastest of up to five runs. * marks a single run, which includes JVM warm-up.");
  }

  private static List<String> cells(Comparison.Row row, double reference) {
    ComparedProblem.Answer answer = row.answer();
    String time = String.format(Locale.ROOT, "%.4f%s", row.seconds(), row.runs() == 1 ? "*" : " ");
    if (answer == null) {
      return List.of(row.algorithm(), row.status().toString(), NONE, NONE, NONE, time, NONE, NONE);
    }
    Certificate certificate = answer.certificate();
    return List.of(
        row.algorithm(),
        row.status() == Comparison.Status.STOPPED ? "out of time" : row.status().toString(),
        Numbers.brief(answer.objective()),
        String.format(Locale.ROOT, "%.2f%%", 100 * Comparison.shortfall(answer, reference)),
        certificate == null ? NONE : Numbers.brief(certificate.peak().upper()),
        time,
        Objects.toString(answer.counts().get("rounds"), NONE),
        Objects.toString(answer.counts().get("messages"), NONE));
  }

  /** A note that several algorithms share is printed once. */
  private static void printNotes(PrintWriter out, List<Comparison.Row> rows) {
    Map<String, List<String>> byNote = new LinkedHashMap<>();
    rows.forEach(
        row ->
            row.notes()
                .forEach(
                    note ->
                        byNote
                            .computeIfAbsent(note, any -> new ArrayList<>())
                            .add(row.algorithm())));
    byNote.forEach(
        (note, names) ->
            out.println(
                (names.size() == rows.size() ? "" : String.join(", ", names) + ": ") + note));
  }
}
