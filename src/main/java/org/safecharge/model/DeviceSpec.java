package org.safecharge.model;

/** What a device is and where to find it. Each driver has a record of its own for this. */
public interface DeviceSpec {}
