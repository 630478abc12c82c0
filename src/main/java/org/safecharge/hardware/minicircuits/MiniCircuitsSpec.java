package org.safecharge.hardware.minicircuits;

import org.safecharge.model.DeviceSpec;

/** A Mini-Circuits programmable attenuator on the network, whose channels count from 1. */
public record MiniCircuitsSpec(String host, int port, int channels, double maxDb, double stepDb)
    implements DeviceSpec {}
