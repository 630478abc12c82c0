package org.safecharge.experiment.step;

import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Meter;
import org.safecharge.safety.ModelSource;
import org.safecharge.safety.Refusal;

/** {@code ambient}: measure the field with everything off. */
public record AmbientStep() implements PreparationStep {

  @Override
  public void perform(PreparationContext context) throws InterruptedException, Refusal, RunFailure {
    if (context.log().history().ambient().isPresent()) {
      return;
    }
    context.log().progress("ambient", 0, 1);
    Meter meter = context.instruments().meter();
    Observation emr =
        context
            .instruments()
            .readMeterAt(context.instruments().nearestReachable(meter.position()), 2)
            .filter(Observation::boundedAbove)
            .orElseThrow(
                () ->
                    new RunFailure(
                        "meter " + meter.id() + " gave no usable reading of the ambient field"));
    context.log().addRaises(context.interlock());
    context.log().add(new RunEvent.AmbientMeasured(emr));
    context.log().adoptModel(context.interlock(), ModelSource.Kind.RUN);
  }
}
