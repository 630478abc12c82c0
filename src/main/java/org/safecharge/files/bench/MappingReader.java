package org.safecharge.files.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.model.Units;

/** Reads {@code mqtt.map}: where readings are in the messages of a user's own publisher. */
final class MappingReader {
  private static final int MAX_MAPPINGS = 1000;
  private static final int MAX_TOPIC_LENGTH = 256;
  private static final List<String> KEYS =
      List.of(
          "topic",
          "node",
          "meter",
          "field",
          "scale",
          "unit",
          "unitField",
          "seqField",
          "timeField",
          "when");

  private MappingReader() {}

  static List<MqttSettings.Mapping> read(Fields mqtt) {
    Map<List<Object>, SourceLocation> seen = new HashMap<>();
    List<MqttSettings.Mapping> mappings = new ArrayList<>();
    for (Value item : mqtt.items("map", MAX_MAPPINGS)) {
      MqttSettings.Mapping mapping = mapping(item.fields("an entry of mqtt.map", KEYS));
      List<Object> identity = List.of(mapping.topic(), mapping.kind(), mapping.sourceId());
      SourceLocation earlier = seen.putIfAbsent(identity, item.place());
      if (earlier != null) {
        throw item.error(
            mapping.sourceId() + " is already mapped from this topic on line " + earlier.line());
      }
      mappings.add(mapping);
    }
    return mappings;
  }

  static void requireKnownSources(Fields mqtt, Fields bench) {
    for (String kind : List.of("node", "meter")) {
      List<Value> mapped = valuesOf(kind, mqtt.items("map", MAX_MAPPINGS));
      if (mapped.isEmpty()) {
        continue;
      }
      Set<String> known =
          valuesOf("id", bench.items(kind + "s", Integer.MAX_VALUE)).stream()
              .map(Value::text)
              .collect(Collectors.toCollection(LinkedHashSet::new));
      for (Value id : mapped) {
        if (!known.contains(id.text())) {
          throw id.error(
              "the bench has no "
                  + kind
                  + " "
                  + Spelling.quote(id.text())
                  + (known.isEmpty() ? "" : Spelling.suggest(id.text(), known)));
        }
      }
    }
  }

  private static List<Value> valuesOf(String key, List<Value> items) {
    return items.stream().flatMap(item -> item.peek(key).stream()).toList();
  }

  private static MqttSettings.Mapping mapping(Fields fields) {
    boolean isMeter = fields.optional("meter").isPresent();
    if (isMeter == fields.optional("node").isPresent()) {
      throw fields.error("an entry of mqtt.map needs either node or meter, with an id");
    }
    Value id = fields.required(isMeter ? "meter" : "node");
    Map<String, String> when = new HashMap<>();
    for (Value wanted : fields.optional("when").map(Value::entries).orElse(Map.of()).values()) {
      when.put(pointer(wanted.name(), wanted), wanted.text());
    }
    return new MqttSettings.Mapping(
        topic(fields.required("topic")),
        isMeter ? Reading.Kind.METER_EMR : Reading.Kind.NODE_POWER,
        Ids.checked(id.text(), id.name() + " id", id.place()),
        field(fields, "field"),
        fields.number("scale", Quantities::number, Range.POSITIVE).orElse(1),
        fields.optional("unit").map(unit -> unit(unit, isMeter)).orElse(null),
        field(fields, "unitField"),
        field(fields, "seqField"),
        field(fields, "timeField"),
        when);
  }

  private static String topic(Value value) {
    String topic = value.text();
    if (topic.length() > MAX_TOPIC_LENGTH
        || topic.startsWith("$")
        || topic
            .codePoints()
            .anyMatch(c -> c == '+' || c == '#' || c > 0xFFFF || Spelling.isInvisible(c))) {
      throw value.mustBe(
          "one whole topic of at most "
              + MAX_TOPIC_LENGTH
              + " characters, with no +, #, emoji or leading $");
    }
    return topic;
  }

  private static String unit(Value value, boolean isMeter) {
    if ((isMeter ? Units.toEmr(1, value.text()) : Units.toPowerMw(1, value.text())).isEmpty()) {
      throw value.mustBe(
          isMeter
              ? "a meter's unit, like uW/cm2, W/m2 or V/m"
              : "a unit of power, like mW, uW or dBm");
    }
    return value.text();
  }

  private static @Nullable String field(Fields fields, String key) {
    return fields.optional(key).map(value -> pointer(value.text(), value)).orElse(null);
  }

  /** Turns {@code rx[0].dbm} into a JSON Pointer. One that starts with a slash is one already. */
  private static String pointer(String path, Value where) {
    if (path.startsWith("/")) {
      return path;
    }
    String dotted = path.replaceAll("\\[(\\d+)]", ".$1").replaceFirst("^\\$?\\.", "");
    if (("." + dotted + ".").contains("..") || dotted.contains("[") || dotted.contains("]")) {
      throw where.error(
          Spelling.quote(path) + " is not a field's path, like power, data.emr or rx[0].dbm");
    }
    return "/" + dotted.replace("~", "~0").replace("/", "~1").replace('.', '/');
  }
}
