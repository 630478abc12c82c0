package org.safecharge.files.experiment;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.safecharge.experiment.step.RefitStep;
import org.safecharge.experiment.step.SampleStep;
import org.safecharge.experiment.step.Step;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Value;
import org.safecharge.model.Bench;

/** Reads an experiment's steps, and checks that the bench has what each one needs. */
final class StepReader {
  private static final int MAX_STEPS = 100;

  private final Map<String, StepKinds.Kind> kindsByName = new LinkedHashMap<>();
  private final Bench bench;
  private final boolean hasMeter;

  StepReader(BenchSetup setup, boolean hasMeter) {
    new StepKinds(setup).all().forEach(kind -> kindsByName.put(kind.name(), kind));
    this.bench = setup.bench();
    this.hasMeter = hasMeter;
  }

  List<Step> read(Value list) {
    StepOrder order = new StepOrder();
    List<Step> steps = new ArrayList<>();
    for (Value item : list.oneOrMore(MAX_STEPS)) {
      Value options = options(item);
      String name =
          new Value(options.place(), "a step", new Value.Scalar(options.name()))
              .oneOf("step", kindsByName.keySet());
      StepKinds.Kind kind = Objects.requireNonNull(kindsByName.get(name));
      requireEquipment(kind, options.place());
      Step step = kind.reader().apply(options);
      order.add(kind, step, options.place());
      steps.add(step);
    }
    order.finish();
    return hasMeter || !steps.contains(new RefitStep())
        ? steps
        : steps.stream().map(this::carryingANode).toList();
  }

  /** Without a meter, only a carried node can give a refit its samples. */
  private Step carryingANode(Step step) {
    return step instanceof SampleStep sample && sample.nodeId() == null
        ? new SampleStep(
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

  private void requireEquipment(StepKinds.Kind kind, SourceLocation place) {
    boolean hasNodes = !bench.nodes().isEmpty();
    String missing =
        switch (kind.needs()) {
          case METER -> hasMeter ? null : "a meter";
          case NODE -> hasNodes ? null : "a node";
          case METER_OR_NODE -> hasMeter || hasNodes ? null : "a meter or a node";
          case NOTHING -> null;
        };
    if (missing != null) {
      throw place.error(
          kind.name() + " needs " + missing + ", but bench " + bench.name() + " has none");
    }
  }
}
