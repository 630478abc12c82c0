package org.safecharge.hardware.shelly;

import org.safecharge.model.DeviceSpec;

/** A Shelly on the bench's broker, whose channels count from 0. */
public record ShellySpec(String topic) implements DeviceSpec {}
