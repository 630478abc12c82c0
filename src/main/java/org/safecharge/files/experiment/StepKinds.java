package org.safecharge.files.experiment;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.safecharge.experiment.hold.HoldStep;
import org.safecharge.experiment.step.AmbientStep;
import org.safecharge.experiment.step.ApplyStep;
import org.safecharge.experiment.step.DriftStep;
import org.safecharge.experiment.step.JudgeStep;
import org.safecharge.experiment.step.MeasureStep;
import org.safecharge.experiment.step.PlanStep;
import org.safecharge.experiment.step.RefitStep;
import org.safecharge.experiment.step.SampleStep;
import org.safecharge.experiment.step.SaveStep;
import org.safecharge.experiment.step.Step;
import org.safecharge.experiment.step.SurveyStep;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.plan.Problem;

/** Every step that an experiment file may name, and how its options are read for one bench. */
final class StepKinds {

  private static final double MIN_SURVEY_BORDER_M = 0.4;
  private static final int MAX_SAMPLE_POSITIONS = 1000;

  /** What a bench must have for a step. */
  enum Needs {
    NOTHING,
    METER,
    NODE,
    METER_OR_NODE
  }

  /**
   * @param name the step's name in a file
   * @param reader turns the options under that name into the step
   * @param after steps of which one must come earlier; empty if none must
   */
  record Kind(String name, Needs needs, Function<Value, Step> reader, List<String> after) {}

  private final BenchSetup setup;
  private final Bench bench;

  StepKinds(BenchSetup setup) {
    this.setup = setup;
    this.bench = setup.bench();
  }

  List<Kind> all() {
    return List.of(
        kind("ambient", Needs.METER, withoutOptions(new AmbientStep())),
        kind("drift", Needs.METER_OR_NODE, this::drift),
        kind("survey", Needs.METER, this::survey),
        kind("sample", Needs.METER_OR_NODE, this::sample),
        kind("refit", Needs.NOTHING, withoutOptions(new RefitStep()), "sample"),
        kind("save", Needs.NOTHING, this::save, "refit", "survey"),
        kind("plan", Needs.NODE, this::plan),
        kind("apply", Needs.NOTHING, this::apply),
        kind("measure", Needs.NODE, withoutOptions(new MeasureStep()), "apply"),
        kind("sweep", Needs.METER, new SweepReader(bench, setup.wiring())::read, "apply"),
        kind("judge", Needs.NOTHING, withoutOptions(new JudgeStep()), "sweep"),
        kind("hold", Needs.NODE, StepKinds::hold, "apply"));
  }

  private static Kind kind(
      String name, Needs needs, Function<Value, Step> reader, String... after) {
    return new Kind(name, needs, reader, List.of(after));
  }

  private static Function<Value, Step> withoutOptions(Step step) {
    return options -> {
      options.fields(options.name(), List.of());
      return step;
    };
  }

  private Step survey(Value options) {
    Fields fields = options.fields("survey", List.of("spots", "x", "y"));
    double keepOutM =
        bench.chargers().stream().mapToDouble(one -> one.model().keepOutM()).max().orElse(0);
    Area area =
        SweepReader.area(
            fields, Area.around(bench).grownBy(Math.max(keepOutM, MIN_SURVEY_BORDER_M)));
    return new SurveyStep(
        fields
            .optional("spots")
            .map(spots -> spots.whole(2, FieldSurvey.MAX_SPOTS))
            .orElse(SurveyStep.DEFAULT_SPOTS),
        area);
  }

  private Step sample(Value options) {
    Fields fields = options.fields("sample", List.of("distances", "angles", "arcRadius", "node"));
    SampleStep usual = SampleStep.DEFAULT;
    return new SampleStep(
        fields.optional("distances").map(StepKinds::distances).orElse(usual.distancesM()),
        fields.optional("angles").map(StepKinds::angles).orElse(usual.anglesDeg()),
        fields.number("arcRadius", Quantities::metres, Range.POSITIVE).orElse(usual.arcRadiusM()),
        fields.optional("node").map(this::nodeId).orElse(null));
  }

  private String nodeId(Value value) {
    List<String> ids = bench.nodes().stream().map(Node::id).toList();
    if (!ids.contains(value.text())) {
      throw value.error(
          "bench "
              + bench.name()
              + " has no node "
              + Spelling.quote(value.text())
              + Spelling.suggest(value.text(), ids));
    }
    return value.text();
  }

  private Step drift(Value options) {
    Optional<Value> node = options.fields("drift", List.of("node")).optional("node");
    if (setup.calibration().isEmpty()) {
      throw options.error(
          "drift needs a saved calibration, but bench "
              + bench.name()
              + " names none; run a calibration experiment first");
    }
    return new DriftStep(node.map(this::nodeId).orElse(null));
  }

  private Step save(Value options) {
    Optional<Value> file =
        options.content() instanceof Value.Scalar
            ? Optional.of(options)
            : options.fields("save", List.of("file")).optional("file");
    return new SaveStep(file.map(this::calibrationPath).orElse(null), setup.stated());
  }

  /** Relative to the bench file, so that its {@code calibration} key takes the same words. */
  private String calibrationPath(Value value) {
    String name = value.text().replace('\\', '/');
    if (!name.matches("(?i).*[^/]\\.(ya?ml|json)")) {
      throw value.mustBe("the path of a .yaml or .json file");
    }
    try {
      Path benchFile = setup.file();
      return (benchFile == null ? Path.of(name) : benchFile.resolveSibling(name))
          .toAbsolutePath()
          .normalize()
          .toString();
    } catch (InvalidPathException e) {
      throw value.mustBe("a file's path");
    }
  }

  private static List<Double> distances(Value list) {
    return list.oneOrMore(MAX_SAMPLE_POSITIONS).stream()
        .map(item -> item.number(Quantities::metres, Range.POSITIVE))
        .toList();
  }

  private static List<Double> angles(Value list) {
    return list.items(MAX_SAMPLE_POSITIONS).stream()
        .map(item -> item.number(Quantities::degrees, Range.OFF_AXIS))
        .toList();
  }

  private Step plan(Value options) {
    if (options.content() instanceof Value.Scalar) {
      return new PlanStep(
          problem(options), OptionalDouble.empty(), PlanStep.DEFAULT_TIME_LIMIT, false);
    }
    Fields fields = options.fields("plan", List.of("problem", "epsilon", "timeLimit", "agents"));
    Problem problem = problem(fields.required("problem"));
    Optional<Value> agents = fields.optional("agents").filter(Value::flag);
    if (agents.isPresent() && problem == Problem.ONOFF) {
      throw agents.get().error("agents plan only the adjustable and fair problems");
    }
    return new PlanStep(
        problem,
        fields.number("epsilon", Quantities::fraction, Range.BETWEEN_0_AND_1),
        fields
            .optional("timeLimit")
            .map(Value::positiveDuration)
            .orElse(PlanStep.DEFAULT_TIME_LIMIT),
        agents.isPresent());
  }

  private static Problem problem(Value value) {
    List<String> names = Arrays.stream(Problem.values()).map(Problem::toString).toList();
    return Problem.named(value.oneOf("problem", names)).orElseThrow();
  }

  private static Step hold(Value options) {
    Fields fields = options.fields("hold", List.of("for", "every", "replan"));
    return new HoldStep(
        holdTime(fields.required("for")),
        fields.optional("every").map(StepKinds::holdTime).orElse(HoldStep.DEFAULT_INTERVAL),
        fields
            .optional("replan")
            .map(value -> value.number(Quantities::fraction, Range.BETWEEN_0_AND_1))
            .orElse(null));
  }

  private static Duration holdTime(Value value) {
    Duration time = value.positiveDuration();
    if (time.compareTo(HoldStep.MIN_INTERVAL) < 0) {
      throw value.mustBe("at least 1s");
    }
    return time;
  }

  private Step apply(Value options) {
    Fields fields = options.fields("apply", List.of("levels"));
    return new ApplyStep(fields.optional("levels").map(this::levels).orElse(null));
  }

  private Levels levels(Value byId) {
    if (byId.content() == Value.Nothing.BLANK) {
      throw byId.mustBe("charger ids with levels, like {c1: 1, c3: 0.5}");
    }
    Map<String, Integer> indexes = new LinkedHashMap<>();
    bench.chargers().forEach(charger -> indexes.put(charger.id(), indexes.size()));
    double[] levels = new double[indexes.size()];
    for (Value level : byId.entries().values()) {
      Integer index = indexes.get(level.name());
      if (index == null) {
        throw level.error(
            "bench "
                + bench.name()
                + " has no charger "
                + Spelling.quote(level.name())
                + Spelling.suggest(level.name(), indexes.keySet()));
      }
      levels[index] = level.number(Quantities::fraction, Range.FRACTION);
    }
    return Levels.of(levels);
  }
}
