package org.safecharge.experiment.history;

import org.safecharge.calibration.Refit;

/**
 * The saved calibration that a run starts from, and checks drift against.
 *
 * @param text the file as it was
 * @param refit the bench under it
 */
public record Baseline(String file, String text, Refit refit) {}
