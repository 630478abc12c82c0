package org.safecharge.hardware.modbus;

import org.safecharge.model.DeviceSpec;

/** A Modbus RTU relay board, whose channels are its coils and count from 0. */
public record ModbusSpec(String port, int channels, int unit, int baud) implements DeviceSpec {}
