package org.safecharge.daemon.run;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunRecord;

/**
 * A run that is no longer going on, for whatever reason.
 *
 * @param report null when it could not be written
 */
public record FinishedRun(RunRecord run, @Nullable Path report) {}
