package org.safecharge.hardware.numato;

import org.safecharge.model.DeviceSpec;

/** A Numato USB relay board, whose channels count from 0. */
public record NumatoSpec(String port, int channels) implements DeviceSpec {}
