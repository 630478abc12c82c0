package org.safecharge.files.experiment;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.measure.Sampling;
import org.safecharge.experiment.step.Experiment;
import org.safecharge.experiment.step.PlanStep;
import org.safecharge.experiment.step.Step;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.Bench;
import org.safecharge.model.Limit;
import org.safecharge.model.Meter;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Planners;

/**
 * Reads an experiment from YAML or JSON. Anything wrong is a {@link BadInputException} with file,
 * line and cause.
 */
public final class ExperimentFile {
  private static final List<String> KEYS =
      List.of(
          "version", "name", "bench", "meter", "seed", "sampling", "limits", "algorithms", "steps");
  private static final int MAX_LIMITS = 100;
  private static final int MAX_ALGORITHMS = 20;
  private static final int MAX_SAMPLES = 100_000;
  private static final Duration MAX_WAIT = Duration.ofHours(24);

  private ExperimentFile() {}

  /** Reads the bench that it names too, in which every charger needs a switch. */
  public static ExperimentSetup read(Path file) {
    return read(file, BenchFile::readWired);
  }

  /**
   * As {@link #read(Path)}, but the bench needs no wiring, since the virtual bench brings its own.
   */
  public static ExperimentSetup readForSimulation(Path file) {
    return read(file, BenchFile::read);
  }

  private static ExperimentSetup read(Path file, Function<Path, BenchSetup> benchReader) {
    String text = Document.text(file);
    Fields fields = fields(text, file.toString());
    BenchSetup bench = benchReader.apply(benchPath(fields.required("bench"), file));
    return new ExperimentSetup(experiment(fields, file.toString(), bench), bench, text);
  }

  /** Reads an experiment for the given bench, whatever its {@code bench} key says. */
  public static ExperimentSetup parse(String text, String sourceName, BenchSetup bench) {
    return new ExperimentSetup(
        experiment(fields(text, sourceName), sourceName, bench), bench, text);
  }

  private static Fields fields(String text, String source) {
    Value root = Document.parse(text, source);
    Document.refuseKey(root, "chargers", "a bench", "an experiment");
    return root.fields("the experiment", KEYS);
  }

  private static Path benchPath(Value bench, Path experiment) {
    Path path;
    try {
      // A file written on Windows has backslashes, and a slash works everywhere.
      path = experiment.resolveSibling(bench.text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw bench.mustBe("a file's path");
    }
    if (!Files.isRegularFile(path)) {
      throw bench.error(
          "there is no bench file " + path + "; the path is relative to the experiment file");
    }
    return path;
  }

  private static Experiment experiment(Fields file, String source, BenchSetup setup) {
    Bench bench = setup.bench();
    Optional<Meter> meter = meter(file, bench);
    List<Step> steps = new StepReader(setup, meter.isPresent()).read(file.required("steps"));
    List<String> algorithms =
        file.optional("algorithms")
            .map(list -> algorithms(list, steps))
            .orElse(List.of(Planners.DEFAULT));
    if (algorithms.stream().allMatch(Planners.DEFAULT::equals)
        && steps.stream().anyMatch(step -> step instanceof PlanStep plan && plan.agents())) {
      throw file.required("steps")
          .error(
              "the agents run only published algorithms, so name one under 'algorithms', such as scape or area-division");
    }
    return new Experiment(
        Ids.nameOf(file, source),
        meter.map(Meter::id).orElse(null),
        file.optional("sampling").map(ExperimentFile::sampling).orElse(Sampling.DEFAULT),
        file.optional("limits")
            .map(list -> limits(list, bench.limit()))
            .orElse(List.of(bench.limit().emr())),
        algorithms,
        file.optional("seed").map(ExperimentFile::seed).orElse(1L),
        steps,
        setup
            .calibration()
            .map(named -> new Baseline(named.file().toString(), named.text(), named.refit()))
            .orElse(null));
  }

  private static Optional<Meter> meter(Fields file, Bench bench) {
    Optional<Value> named = file.optional("meter");
    if (named.isEmpty()) {
      return bench.meters().stream()
          .filter(meter -> meter.staleAfter() == null)
          .findFirst()
          .or(() -> bench.meters().stream().findFirst());
    }
    String id = named.get().text();
    if (bench.meter(id).isEmpty()) {
      throw named
          .get()
          .error(
              "bench "
                  + bench.name()
                  + " has no meter "
                  + Spelling.quote(id)
                  + Spelling.suggest(id, bench.meters().stream().map(Meter::id).toList()));
    }
    return bench.meter(id);
  }

  private static long seed(Value value) {
    try {
      return Long.parseLong(value.text());
    } catch (NumberFormatException e) {
      return value.whole(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }
  }

  private static Sampling sampling(Value section) {
    Fields fields =
        section.fields("sampling", List.of("settle", "meterSamples", "nodeSamples", "timeout"));
    Sampling usual = Sampling.DEFAULT;
    return new Sampling(
        fields
            .optional("settle")
            .map(value -> bounded(value, value.as(Quantities::duration)))
            .orElse(usual.settle()),
        fields
            .optional("meterSamples")
            .map(value -> value.whole(1, MAX_SAMPLES))
            .orElse(usual.meterSamples()),
        fields
            .optional("nodeSamples")
            .map(value -> value.whole(1, MAX_SAMPLES))
            .orElse(usual.nodeSamples()),
        fields
            .optional("timeout")
            .map(value -> bounded(value, value.positiveDuration()))
            .orElse(usual.timeout()));
  }

  private static Duration bounded(Value value, Duration wait) {
    if (wait.compareTo(MAX_WAIT) > 0) {
      throw value.mustBe("at most " + MAX_WAIT.toHours() + "h");
    }
    return wait;
  }

  private static List<Double> limits(Value list, Limit benchLimit) {
    List<Double> limits = new ArrayList<>();
    for (Value item : list.oneOrMore(MAX_LIMITS)) {
      double emr = item.number(Quantities::limitEmr, Range.POSITIVE);
      // The bench's own limit in another unit may come out a rounding error above it.
      if (emr > benchLimit.emr() + 4 * Math.ulp(benchLimit.emr())) {
        throw item.error(
            "the limit "
                + item.text()
                + " is above the bench's own, "
                + Numbers.brief(benchLimit.emr())
                + " µW/cm²; an experiment may only lower it");
      }
      if (benchLimit.withEmr(emr).allowedEmr() <= 0) {
        throw item.error(
            "the limit "
                + item.text()
                + " leaves nothing above the bench's ambient field and margin");
      }
      limits.add(Math.min(emr, benchLimit.emr()));
    }
    return limits;
  }

  private static List<String> algorithms(Value list, List<Step> steps) {
    Set<String> known = new LinkedHashSet<>(List.of(Planners.DEFAULT));
    String what = "algorithm (there is no plan step to use one)";
    for (Step step : steps) {
      if (step instanceof PlanStep plan) {
        known.addAll(Planners.names(plan.problem()));
        what = plan.problem() + " algorithm";
      }
    }
    List<String> names = new ArrayList<>();
    for (Value item : list.oneOrMore(MAX_ALGORITHMS)) {
      names.add(item.oneOf(what, known));
    }
    return names;
  }
}
