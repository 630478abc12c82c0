package org.safecharge.cli.setup;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.model.BadInputException;

/** The names that {@code init --driver} takes: those of the installed drivers that can switch. */
final class StarterDrivers implements Iterable<String> {
  static List<DriverProvider<?>> all() {
    return DriverCatalog.installed().all().stream()
        .filter(driver -> !driver.starter().relayChannels().isEmpty())
        .toList();
  }

  static DriverProvider<?> named(String name) {
    return all().stream()
        .filter(driver -> driver.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "Invalid value for option '--driver': expected one of ["
                        + String.join(", ", new StarterDrivers())
                        + "] (case-insensitive) but was '"
                        + name
                        + "'"));
  }

  @Override
  public Iterator<String> iterator() {
    try {
      return all().stream().map(DriverProvider::name).iterator();
    } catch (BadInputException e) {
      // Help must still print. Any command that needs a driver reports the broken jar.
      return Collections.emptyIterator();
    }
  }
}
