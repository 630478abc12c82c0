package org.safecharge.safety;

import java.util.List;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Limit;

/** The model in force, and the proof under it of the state that some levels would really give. */
final class Certifier {
  private final Limit benchLimit;
  private final Outputs outputs;
  private volatile Bench model;
  private volatile ModelSource source = ModelSource.BENCH_FILE;

  Certifier(Bench bench, Outputs outputs) {
    this.benchLimit = bench.limit();
    this.outputs = outputs;
    this.model = bench;
  }

  Bench model() {
    return model;
  }

  ModelSource source() {
    return source;
  }

  double benchLimitEmr() {
    return benchLimit.emr();
  }

  Certificate certify(Levels wanted, double limitEmr) {
    Levels commanded = outputs.roundDown(wanted);
    Certificate worst =
        Exposure.certify(
            model.withLimitEmr(Math.min(limitEmr, benchLimit.emr())), outputs.atWorst(commanded));
    return new Certificate(commanded, worst.limit(), worst.peak());
  }

  /** The most that these commanded levels could give. */
  Levels atWorst(Levels commanded) {
    return outputs.atWorst(commanded);
  }

  /**
   * Unlike any other change of model, a raise may come while chargers are on.
   *
   * @return false, with nothing changed, if {@code base} is no longer the model in force
   */
  synchronized boolean raise(Bench base, Bench raised, String meterId) {
    if (!model.equals(base)) {
      return false;
    }
    source =
        new ModelSource(ModelSource.Kind.RAISED, "the one raised by a reading of meter " + meterId);
    model = raised;
    return true;
  }

  synchronized void noteDroppedRaise(String description) {
    if (source.kind() == ModelSource.Kind.BENCH_FILE) {
      source =
          new ModelSource(
              ModelSource.Kind.BENCH_FILE,
              "the bench file's, although before a restart it was "
                  + description
                  + ": calibrate before you trust it");
    }
  }

  synchronized void adopt(Bench newModel, ModelSource newSource) throws Refusal {
    if (!ids(newModel).equals(ids(model))) {
      throw new Refusal("the new model is of other chargers than this bench has");
    }
    if (!newModel.withLimit(model.limit()).equals(model)) {
      source = newSource;
    }
    model = newModel.withLimit(benchLimit.withAmbient(newModel.limit().ambientEmr()));
  }

  private static List<String> ids(Bench bench) {
    return bench.chargers().stream().map(Charger::id).toList();
  }
}
