package org.safecharge.telemetry.decode;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;

/** What one message says, in mW or µW/cm². */
record Payload(
    double value,
    Censoring censoring,
    @Nullable Point position,
    @Nullable Long seq,
    @Nullable Instant sentAt) {}
