package org.safecharge.hardware.lcus;

import org.safecharge.model.DeviceSpec;

/**
 * An LCUS (CH340) relay board, whose channels count from 1.
 *
 * @param readBack false for a board that cannot report its relays
 */
public record LcusSpec(String port, int channels, boolean readBack) implements DeviceSpec {}
