package org.safecharge.files;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.safecharge.experiment.Step;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.plan.Problem;

/** Reads an experiment's steps, and checks that the bench has what each one needs. */
final class StepReader {
  private static final List<String> NAMES =
      List.of(
          "ambient", "drift", "survey", "sample", "refit", "save", "plan", "apply", "measure",
          "sweep", "judge");
  private static final double DEFAULT_EPSILON = 0.1;
  private static final double MIN_SURVEY_BORDER_M = 0.4;
  private static final int MOST_STEPS = 100;
  private static final int MOST_SAMPLE_POSITIONS = 1000;

  private final BenchSetup setup;
  private final Bench bench;
  private final boolean hasMeter;

  StepReader(BenchSetup setup, boolean hasMeter) {
    this.setup = setup;
    this.bench = setup.bench();
    this.hasMeter = hasMeter;
  }

  List<Step> read(Value list) {
    StepOrder order = new StepOrder();
    List<Step> steps = new ArrayList<>();
    for (Value item : list.oneOrMore(MOST_STEPS)) {
      Value options = options(item);
      String name =
          new Value(options.place(), "a step", new Value.Scalar(options.name()))
              .oneOf("step", NAMES);
      requireEquipment(name, options.place());
      Step step = step(name, options);
      order.add(name, step, options.place());
      steps.add(step);
    }
    order.finish();
    return hasMeter || !steps.contains(new Step.Refit())
        ? steps
        : steps.stream().map(this::carryingANode).toList();
  }

  /** Without a meter, only a carried node can give a refit its samples. */
  private Step carryingANode(Step step) {
    return step instanceof Step.SampleChargers sample && sample.nodeId() == null
        ? new Step.SampleChargers(
            sample.distancesM(), sample.anglesDeg(), sample.arcRadiusM(), bench.nodes().get(0).id())
        : step;
  }

  /** The step's options under its name, whether it is written as a bare word or as a key. */
  private static Value options(Value item) {
    if (!(item.content() instanceof Value.Mapping mapping)) {
      return new Value(item.place(), item.text(), Value.Nothing.NULL);
    }
    if (mapping.entries().size() != 1) {
      throw item.error(
          "a step has one name, but this has "
              + mapping.entries().size()
              + "; start each step with a dash, and indent its options under its name");
    }
    return mapping.entries().values().iterator().next();
  }

  private void requireEquipment(String step, Place place) {
    boolean hasNodes = !bench.nodes().isEmpty();
    String missing =
        switch (step) {
          case "ambient", "survey", "sweep" -> hasMeter ? null : "a meter";
          case "plan", "measure" -> hasNodes ? null : "a node";
          case "sample", "drift" -> hasMeter || hasNodes ? null : "a meter or a node";
          default -> null;
        };
    if (missing != null) {
      throw place.error(step + " needs " + missing + ", but bench " + bench.name() + " has none");
    }
  }

  private Step step(String name, Value options) {
    return switch (name) {
      case "ambient" -> withoutOptions(options, new Step.Ambient());
      case "survey" -> survey(options);
      case "sample" -> sample(options);
      case "refit" -> withoutOptions(options, new Step.Refit());
      case "drift" -> drift(options);
      case "save" -> save(options);
      case "plan" -> plan(options);
      case "apply" ->
          new Step.Apply(
              options
                  .fields("apply", List.of("levels"))
                  .optional("levels")
                  .map(this::levels)
                  .orElse(null));
      case "measure" -> withoutOptions(options, new Step.MeasureNodes());
      case "sweep" -> new SweepReader(bench).read(options);
      case "judge" -> withoutOptions(options, new Step.Judge());
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static Step withoutOptions(Value options, Step step) {
    options.fields(options.name(), List.of());
    return step;
  }

  private Step survey(Value options) {
    Fields fields = options.fields("survey", List.of("spots", "x", "y"));
    double keepOutM =
        bench.chargers().stream().mapToDouble(one -> one.model().keepOutM()).max().orElse(0);
    Area area =
        SweepReader.area(
            fields, Area.around(bench).grownBy(Math.max(keepOutM, MIN_SURVEY_BORDER_M)));
    return new Step.Survey(
        fields
            .optional("spots")
            .map(spots -> spots.whole(2, FieldSurvey.MAX_SPOTS))
            .orElse(Step.Survey.DEFAULT_SPOTS),
        area);
  }

  private Step sample(Value options) {
    Fields fields = options.fields("sample", List.of("distances", "angles", "arcRadius", "node"));
    Step.SampleChargers usual = Step.SampleChargers.DEFAULT;
    return new Step.SampleChargers(
        fields.optional("distances").map(StepReader::distances).orElse(usual.distancesM()),
        fields.optional("angles").map(StepReader::angles).orElse(usual.anglesDeg()),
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
    return new Step.CheckDrift(node.map(this::nodeId).orElse(null));
  }

  private Step save(Value options) {
    Optional<Value> file =
        options.content() instanceof Value.Scalar
            ? Optional.of(options)
            : options.fields("save", List.of("file")).optional("file");
    return new Step.Save(file.map(this::calibrationPath).orElse(null), setup.stated());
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
    return list.oneOrMore(MOST_SAMPLE_POSITIONS).stream()
        .map(item -> item.number(Quantities::metres, Range.POSITIVE))
        .toList();
  }

  private static List<Double> angles(Value list) {
    return list.items(MOST_SAMPLE_POSITIONS).stream()
        .map(item -> item.number(Quantities::degrees, Range.OFF_AXIS))
        .toList();
  }

  private static Step plan(Value options) {
    if (options.content() instanceof Value.Scalar) {
      return new Step.MakePlan(problem(options), DEFAULT_EPSILON);
    }
    Fields fields = options.fields("plan", List.of("problem", "epsilon"));
    return new Step.MakePlan(
        problem(fields.required("problem")),
        fields
            .number("epsilon", Quantities::fraction, Range.BETWEEN_0_AND_1)
            .orElse(DEFAULT_EPSILON));
  }

  private static Problem problem(Value value) {
    List<String> names = Arrays.stream(Problem.values()).map(Problem::toString).toList();
    return Problem.named(value.oneOf("problem", names)).orElseThrow();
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
