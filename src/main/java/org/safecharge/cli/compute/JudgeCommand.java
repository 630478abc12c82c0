package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.JudgementJson;
import org.safecharge.cli.terminal.Output;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.Grid;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.sweep.SweepFile;
import org.safecharge.files.sweep.SweepTable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "judge",
    description = "Give a verdict on a sweep that was noted down as a list of points or a matrix.")
public final class JudgeCommand implements Callable<Integer> {
  private static final int MAX_POINTS_PRINTED = 10;
  private static final int MAX_GAPS_LISTED = 1000;

  @Parameters(
      index = "0",
      paramLabel = "SWEEP.csv",
      description = "Columns x_m, y_m and emr_uw_cm2, or a matrix.")
  private Path file;

  @Option(
      names = "--limit",
      required = true,
      paramLabel = "R",
      description = "Rt: µW/cm², a value with a unit, or a rule such as fcc-general.")
  private String limit;

  @Option(
      names = "--uncertainty",
      paramLabel = "U",
      description = "How far the field may exceed a reading: 0.02, 2%% or 1dB.")
  private String uncertainty = "0";

  @Option(
      names = "--ceiling",
      paramLabel = "EMR",
      description = "Where the meter saturates: µW/cm² or a value with a unit.")
  private @Nullable String ceiling;

  @Option(
      names = "--exclude",
      paramLabel = "X,Y",
      description = "A point left out on purpose, in metres. May be repeated.")
  private List<String> exclusions = new ArrayList<>();

  @Option(
      names = "--scattered",
      description = "The points were not meant to fill a grid, so look for no gaps.")
  private boolean scattered;

  @Mixin private TableFlags table;
  @Mixin private Output output;

  @Override
  public Integer call() {
    double limitEmr = TableFlags.amount("--limit", limit, Quantities::limitEmr);
    double fraction = TableFlags.amount("--uncertainty", uncertainty, Quantities::uncertainty);
    List<Point> excluded = exclusions.stream().map(JudgeCommand::point).toList();
    SweepTable sweep =
        SweepFile.read(
            file,
            table.options(),
            ceiling == null ? null : TableFlags.amount("--ceiling", ceiling, Quantities::emr));
    Optional<Grid> grid = scattered ? Optional.empty() : sweep.addGaps();
    excluded.forEach(sweep::exclude);
    List<String> warnings = new ArrayList<>(sweep.warnings());
    sweep.unitless().map(this::unitWarning).ifPresent(warnings::add);
    if (grid.isEmpty() && !scattered) {
      warnings.add(
          "the points form no regular grid, so a point that was left out cannot be noticed");
    }
    List<SweepPoint> points = sweep.points();
    Judgement judgement = Judgement.of(points, limitEmr, fraction);
    List<Point> unread =
        points.stream()
            .filter(point -> point.emr() == null && point.role() != SweepPoint.Role.EXCLUDED)
            .map(SweepPoint::point)
            .toList();

    Map<String, @Nullable Object> fields = JudgementJson.of(judgement);
    fields.put("missingAt", unread.stream().limit(MAX_GAPS_LISTED).toList());
    fields.put("grid", grid.map(found -> List.of(found.columns(), found.rows())).orElse(null));
    fields.put("simulated", sweep.simulated());
    fields.put("warnings", warnings);
    output.result(
        fields,
        out -> {
          out.println(
              judgement.verdict().name() + (sweep.simulated() ? " (simulated readings)" : ""));
          print(out, judgement, grid);
          printPoints(out, "No reading at", unread);
          printPoints(out, "Excluded on purpose:", judgement.excluded());
          warnings.forEach(warning -> out.println("Warning: " + warning + "."));
          out.println("The verdict speaks of the measured points only.");
        });
    return Exit.okIf(judgement.verdict() == Verdict.PASS);
  }

  /** Bare readings can be set against a bare limit, but not against one in a unit of its own. */
  private String unitWarning(String place) {
    String fix = "name the unit in the corner cell or with --unit";
    if (!limit.strip().matches("[\\d._eE+-]+")) {
      throw new BadInputException(
          place + ": the matrix names no unit to set against the limit " + limit + "; " + fix);
    }
    return place
        + ": the matrix names no unit, so it is read as µW/cm², like the limit; if that is wrong, "
        + fix;
  }

  private static void print(PrintWriter out, Judgement judgement, Optional<Grid> grid) {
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
    SweepPoint highest = judgement.highest();
    if (highest != null && highest.emr() != null) {
      out.println(
          "Highest: "
              + (highest.emr().boundedAbove() ? "" : "at least ")
              + Numbers.brief(highest.emr().value())
              + " µW/cm² at "
              + highest.point()
              + " m, against a limit of "
              + Numbers.brief(judgement.limitEmr())
              + ".");
    }
    judgement.reasons().forEach(out::println);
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

  private static Point point(String text) {
    String[] parts = text.split(",", -1);
    try {
      if (parts.length != 2) {
        throw new BadInputException("write a point as x,y with decimal points, such as 1.2,0");
      }
      return new Point(Quantities.metres(parts[0]), Quantities.metres(parts[1]));
    } catch (BadInputException e) {
      throw new BadInputException("--exclude " + text + ": " + e.getMessage(), e);
    }
  }
}
