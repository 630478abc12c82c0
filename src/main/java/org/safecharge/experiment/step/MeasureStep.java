package org.safecharge.experiment.step;

import java.util.Map;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.experiment.history.Trial;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.safety.Refusal;

/** {@code measure}: read the nodes, to set beside the prediction. */
public record MeasureStep() implements TrialStep {

  @Override
  public void perform(TrialContext context) throws InterruptedException, Refusal {
    Trial trial = context.trial();
    if (trial.nodes().size() >= trial.bestModel().nodes().size()) {
      return;
    }
    context.log().progress("measure", 0, 1);
    Bench bench = trial.bestModel();
    Levels levels = trial.applied().orElseThrow().estimatedLevels();
    SampledUtility utility = context.utility(trial);
    Map<String, Observation> heard = context.instruments().nodes().read(bench.nodes());
    context.requireStillApplied();
    for (int n = 0; n < bench.nodes().size(); n++) {
      String id = bench.nodes().get(n).id();
      Observation powerMw = heard.get(id);
      context
          .log()
          .add(
              new RunEvent.NodeMeasured(
                  id,
                  utility.predict(n, levels),
                  powerMw == null ? null : bench.utilityPerPower() * powerMw.value()));
      if (powerMw != null && powerMw.censoring() != Censoring.EXACT) {
        context.warn(
            "Node "
                + id
                + " was out of its range in trial "
                + trial.began().number()
                + ", so its measured utility is only a bound.");
      }
    }
  }
}
