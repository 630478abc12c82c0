package org.safecharge.cli.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Key;

/** The JSON Schema of a bench file: the bundled part, with the keys of each installed driver. */
final class BenchSchema {
  private static final ObjectMapper JSON = new ObjectMapper();

  private BenchSchema() {}

  static String withDrivers(String bundled, List<DriverProvider<?>> drivers) throws IOException {
    JsonNode schema = JSON.readTree(bundled);
    ObjectNode definitions = schema.withObject("/definitions");
    ArrayNode names = definitions.withObject("/device/properties/driver").putArray("enum");
    ArrayNode cases = definitions.withObject("/device").putArray("allOf");
    for (DriverProvider<?> driver : drivers) {
      // A driver may be named like a part of the file, such as mqtt.
      String definition = definitions.has(driver.name()) ? driver.name() + "Driver" : driver.name();
      definitions.set(definition, keysOf(driver));
      names.add(driver.name());
      ObjectNode branch = cases.addObject();
      branch.withArray("/if/required").add("driver");
      branch.withObject("/if/properties/driver").put("const", driver.name());
      branch.putObject("then").put("$ref", "#/definitions/" + definition);
    }
    return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(schema) + "\n";
  }

  private static ObjectNode keysOf(DriverProvider<?> driver) {
    ObjectNode device = JSON.createObjectNode().put("type", "object");
    driver.keys().stream()
        .filter(Key::isRequired)
        .forEach(key -> device.withArray("/required").add(key.name()));
    ObjectNode properties = device.putObject("properties").put("driver", true);
    driver.keys().forEach(key -> properties.set(key.name(), JSON.valueToTree(key.schema())));
    device.putObject("patternProperties").put("^(x-|description$|\\$schema$)", true);
    return device.put("additionalProperties", false);
  }
}
