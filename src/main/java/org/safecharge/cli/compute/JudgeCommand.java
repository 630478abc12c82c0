package org.safecharge.cli.compute;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.sweep.SweepCoverage;
import org.safecharge.files.sweep.SweepFile;
import org.safecharge.files.sweep.SweepTable;
import org.safecharge.files.sweep.SweepVerdict;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import org.safecharge.report.SweepReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "judge",
    description = "Give a verdict on a sweep that was noted down as a list of points or a matrix.")
public final class JudgeCommand implements Callable<Integer> {
  private static final Pattern GRID_SIZE =
      Pattern.compile("(1\\d{3}|[1-9]\\d{0,2}) ?[xX×*] ?(1\\d{3}|[1-9]\\d{0,2})");

  @Parameters(
      index = "0",
      paramLabel = "SWEEP.csv",
      description = "CSV or .xlsx, with x_m, y_m and emr_uw_cm2, or a matrix.")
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

  @Option(
      names = "--grid",
      paramLabel = "COLUMNSxROWS",
      description = "The grid that was meant, such as 9x9, so that a missing outer row is found.")
  private @Nullable String grid;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Draw the sweep: a page with a map for each height (.html), or one map (.svg).")
  private @Nullable Path report;

  @Mixin private TableFlags table;
  @Mixin private Output output;

  @Override
  public Integer call() {
    double limitEmr = TableFlags.amount("--limit", limit, Quantities::limitEmr);
    double fraction = TableFlags.amount("--uncertainty", uncertainty, Quantities::uncertainty);
    List<Point> excluded = exclusions.stream().map(JudgeCommand::point).toList();
    SweepCoverage.Size size = grid == null ? null : size(grid);
    SweepTable sweep =
        SweepFile.read(
            file,
            table.options(),
            ceiling == null ? null : TableFlags.amount("--ceiling", ceiling, Quantities::emr));
    SweepCoverage coverage =
        scattered
            ? SweepCoverage.scattered(sweep, excluded)
            : SweepCoverage.addGaps(sweep, size, excluded);
    Optional<String> unitWarning = sweep.unitless().map(this::unitWarning);
    SweepVerdict verdict = SweepVerdict.of(sweep, coverage, limitEmr, fraction);
    List<String> warnings = new ArrayList<>(sweep.warnings());
    unitWarning.ifPresent(warnings::add);
    if (report != null) {
      Map<String, List<SweepPoint>> layers = new LinkedHashMap<>();
      sweep.layers().forEach(layer -> layers.put(layer.name(), layer.points()));
      new SweepReport(
              String.valueOf(file.getFileName()),
              verdict.judgement(),
              layers,
              sweep.points(),
              warnings,
              sweep.simulated())
          .write(report);
      output.progress().println("Report: " + report);
    }
    JudgeResult result = new JudgeResult(sweep, coverage.grid(), verdict, warnings);
    output.result(result.fields(), result::print);
    return Exit.okIf(verdict.judgement().verdict() == Verdict.PASS);
  }

  private SweepCoverage.Size size(String text) {
    Matcher size = GRID_SIZE.matcher(text.strip());
    if (!size.matches()) {
      throw new BadInputException(
          "--grid " + text + ": write columns x rows, each from 1 to 1999, such as 9x9");
    }
    if (scattered) {
      throw new BadInputException("--grid and --scattered contradict each other; give one of them");
    }
    return new SweepCoverage.Size(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)));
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
