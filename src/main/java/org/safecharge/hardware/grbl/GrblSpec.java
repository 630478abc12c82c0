package org.safecharge.hardware.grbl;

import org.safecharge.hardware.Travel;
import org.safecharge.model.DeviceSpec;

/** The settings of a Grbl positioner. */
public record GrblSpec(String port, int baud, Travel travel) implements DeviceSpec {}
