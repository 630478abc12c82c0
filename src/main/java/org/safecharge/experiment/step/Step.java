package org.safecharge.experiment.step;

/**
 * One step of an experiment: its options, and the code that performs it. A resumed run performs its
 * steps again, so each does only what the run's events show to be missing.
 */
public sealed interface Step permits PreparationStep, TrialStep {}
