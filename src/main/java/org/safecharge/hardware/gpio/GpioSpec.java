package org.safecharge.hardware.gpio;

import org.safecharge.model.DeviceSpec;

/** Relays on a Raspberry Pi's pins. A channel is a BCM pin number. */
public record GpioSpec(boolean activeLow) implements DeviceSpec {}
