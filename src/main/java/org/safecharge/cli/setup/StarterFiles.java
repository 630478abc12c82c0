package org.safecharge.cli.setup;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Bundled;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Starter;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Wiring;

/** The text of the files that {@code init} writes. */
record StarterFiles(DriverProvider<?> driver, @Nullable String port, @Nullable Boolean activeLow) {
  private static final String ACTIVE_LOW = "activeLow";
  static final String BENCH = "bench.yaml";
  static final String EXPERIMENT = "experiment.yaml";

  StarterFiles {
    if (port != null && !driver.keys().contains(Key.SERIAL_PORT)) {
      throw new BadInputException("--port: the " + driver.name() + " driver has no serial port");
    }
    if (polarityKey(driver).isPresent() && activeLow == null) {
      throw new BadInputException(
          "--driver "
              + driver.name()
              + " needs --active-low true or false: whether a low pin closes a relay."
              + " The wrong value turns \"off\" into \"on\"");
    }
    if (polarityKey(driver).isEmpty() && activeLow != null) {
      throw new BadInputException(
          "--active-low is for --driver "
              + StarterDrivers.all().stream()
                  .filter(other -> polarityKey(other).isPresent())
                  .map(DriverProvider::name)
                  .collect(Collectors.joining(" or ")));
    }
  }

  /** A polarity without a default must come from the user, never from the starter. */
  private static Optional<Key<?>> polarityKey(DriverProvider<?> driver) {
    return driver.keys().stream()
        .filter(key -> key.name().equals(ACTIVE_LOW) && key.isRequired())
        .findFirst();
  }

  Map<String, String> textsByFileName() throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put(BENCH, bench());
    for (String experiment : List.of("switch-on.yaml", "calibrate.yaml", EXPERIMENT)) {
      texts.put(experiment, Bundled.text("starter/" + experiment));
    }
    for (SchemaCommand.Kind schema : SchemaCommand.Kind.values()) {
      texts.put(schema.fileName(), schema.text());
    }
    return texts;
  }

  private String bench() throws IOException {
    Starter starter = driver.starter();
    if (port != null) {
      starter = starter.onPort(port);
    }
    if (activeLow != null) {
      starter = starter.with(polarityKey(driver).orElseThrow(), activeLow);
    }
    // Reading a draft checks the user's port, and shows how the device is reached.
    Wiring wiring;
    try {
      wiring = BenchFile.parse(bench(starter, false, false), BENCH).wiring();
    } catch (BadInputException e) {
      String culprit = port != null ? "--port" : "--driver " + driver.name();
      throw new BadInputException(culprit + " would not give a valid file: " + e.getMessage(), e);
    }
    Address address = Drivers.addressOf(Objects.requireNonNull(wiring.devices().get("relays")));
    return bench(starter, address instanceof Address.ByHand, address instanceof Address.Mqtt);
  }

  private String bench(Starter starter, boolean byHand, boolean outsideBroker) throws IOException {
    List<String> links =
        starter.relayChannels().stream()
            .map(
                channel ->
                    byHand ? "{device: relays}" : "{device: relays, channel: " + channel + "}")
            .toList();
    return Mustache.compiler()
        .withDelims("<% %>")
        .escapeHTML(false)
        .compile(Bundled.text("starter/" + BENCH))
        .execute(
            Map.of(
                "device",
                starter.declaration(driver.name()),
                "firstSwitch",
                links.get(0),
                "secondSwitch",
                links.get(1),
                "outsideBroker",
                outsideBroker));
  }
}
