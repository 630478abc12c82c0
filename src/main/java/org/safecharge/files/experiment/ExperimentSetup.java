package org.safecharge.files.experiment;

import org.safecharge.experiment.step.Experiment;
import org.safecharge.files.bench.BenchSetup;

/**
 * An experiment file and the bench it names, read and checked.
 *
 * @param text the file as it was, for the record of a run
 */
public record ExperimentSetup(Experiment experiment, BenchSetup bench, String text) {}
