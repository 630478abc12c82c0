package org.safecharge.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The schemas as the command prints them, under an independent validator. */
public final class Schemas {
  private static final Map<String, JsonNode> BY_KIND =
      Map.of(
          "bench",
          Cli.run("schema", "bench").json(),
          "experiment",
          Cli.run("schema", "experiment").json());

  private Schemas() {}

  public static JsonNode of(String kind) {
    return BY_KIND.get(kind);
  }

  public static List<String> faults(String kind, Path file) {
    return faults(kind, tree(file));
  }

  public static List<String> faults(String kind, JsonNode document) {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
        .getSchema(of(kind))
        .validate(document.toString(), InputFormat.JSON)
        .stream()
        .map(Object::toString)
        .toList();
  }

  public static JsonNode tree(Path file) {
    try {
      return new YAMLMapper().readTree(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
