package org.safecharge.experiment;

/** {@code judge}: give the trial's sweep its verdict. */
public record JudgeStep() implements TrialStep {

  @Override
  public void perform(TrialContext context) throws RunFailure {
    if (context.trial().judged().isEmpty()) {
      context.log().addRaises(context.interlock());
      context
          .log()
          .add(
              new RunEvent.Judged(
                  context.trial().judge(context.instruments().meter().uncertainty())));
    }
  }
}
