package org.safecharge.hardware.marlin;

import org.safecharge.hardware.Travel;
import org.safecharge.model.DeviceSpec;

/** The settings of a Marlin positioner. */
public record MarlinSpec(String port, int baud, Travel travel) implements DeviceSpec {}
