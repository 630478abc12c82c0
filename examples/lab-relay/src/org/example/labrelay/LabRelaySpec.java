package org.example.labrelay;

import org.safecharge.model.DeviceSpec;

/** A lab's own relay board, whose channels count from 1. */
public record LabRelaySpec(String port, int channels) implements DeviceSpec {}
