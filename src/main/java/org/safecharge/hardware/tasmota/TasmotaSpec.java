package org.safecharge.hardware.tasmota;

import org.safecharge.model.DeviceSpec;

/** A Tasmota plug or power strip on the bench's broker, whose channels count from 1. */
public record TasmotaSpec(String topic) implements DeviceSpec {}
