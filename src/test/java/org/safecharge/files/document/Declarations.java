package org.safecharge.files.document;

import org.safecharge.files.bench.DeviceReader;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.model.DeviceSpec;

/** Reads a device as a bench file declares it, for tests in other packages. */
public final class Declarations {
  private Declarations() {}

  public static DeviceSpec read(String declaration, DriverCatalog drivers) {
    return DeviceReader.read(
        Document.parse("it: " + declaration, "bench.yaml").peek("it").orElseThrow(), drivers);
  }
}
