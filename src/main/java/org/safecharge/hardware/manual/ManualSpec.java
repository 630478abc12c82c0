package org.safecharge.hardware.manual;

import org.safecharge.model.DeviceSpec;

/** A person, who switches by hand or sets copper foil in front of the charger. */
public record ManualSpec() implements DeviceSpec {}
