package org.safecharge.telemetry.decode;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;

/** The MQTT names of one bench. */
public final class Topics {
  /** Starts the client id of each of the daemon's own telemetry connections. */
  public static final String CLIENT_ID_PREFIX = "safechargeD";

  static final int MAX_SOURCE_ID_LENGTH = 256;

  public record Source(Reading.Kind kind, String id) {}

  private final String root;
  private final Map<String, List<MqttSettings.Mapping>> mappings;
  private final Set<String> mappedMeterTopics;
  private final boolean ownBroker;

  public Topics(String benchName, MqttSettings settings) {
    if (benchName.isEmpty() || benchName.chars().anyMatch(c -> "/+#\0".indexOf(c) >= 0)) {
      throw new BadInputException(
          "the bench name '"
              + benchName
              + "' is part of MQTT topics, so it cannot be empty or hold /, + or #");
    }
    root = "safecharge/" + benchName + "/";
    mappings =
        settings.mappings().stream().collect(Collectors.groupingBy(MqttSettings.Mapping::topic));
    mappedMeterTopics =
        settings.mappings().stream()
            .filter(mapping -> mapping.kind() == Reading.Kind.METER_EMR)
            .map(MqttSettings.Mapping::topic)
            .collect(Collectors.toSet());
    ownBroker = settings.url() == null;
  }

  /** Eleven random hexadecimal digits, for a client id. */
  public static String randomSuffix() {
    return UUID.randomUUID().toString().substring(25);
  }

  /** Unlike Paho's matcher, this takes any topic that a broker can send without throwing. */
  public static boolean matches(String filter, String topic) {
    String[] wanted = filter.split("/", -1);
    String[] levels = topic.split("/", -1);
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i].equals("#")) {
        return true;
      }
      if (i >= levels.length || !(wanted[i].equals("+") || wanted[i].equals(levels[i]))) {
        return false;
      }
    }
    return wanted.length == levels.length;
  }

  /**
   * Covers the readings and the markers with as few filters as it can, because Artemis keeps order
   * only within one subscription.
   */
  public List<String> readingsAndMarkers() {
    return ownBroker && !mappings.isEmpty()
        ? List.of("#")
        : withMapped(List.of(root + "+/+/+"), mapping -> true);
  }

  public List<String> readings() {
    return withMapped(List.of(root + "node/+/power", root + "meter/+/emr"), mapping -> true);
  }

  public List<String> meterReadings() {
    return withMapped(
        List.of(root + "meter/+/emr"), mapping -> mapping.kind() == Reading.Kind.METER_EMR);
  }

  /** No two filters overlap, or a broker could send a message twice. */
  private List<String> withMapped(List<String> own, Predicate<MqttSettings.Mapping> wanted) {
    Stream<String> mapped =
        mappings.values().stream()
            .flatMap(List::stream)
            .filter(wanted)
            .map(MqttSettings.Mapping::topic)
            .distinct()
            .filter(topic -> own.stream().noneMatch(filter -> matches(filter, topic)));
    return Stream.concat(own.stream(), mapped).toList();
  }

  public String marker(String clientId) {
    return root + "daemon/" + clientId + "/marker";
  }

  List<MqttSettings.Mapping> mappingsOf(String topic) {
    return mappings.getOrDefault(topic, List.of());
  }

  public boolean carriesReadings(String topic) {
    return isOwn(topic, "node/", "/power")
        || isOwn(topic, "meter/", "/emr")
        || mappings.containsKey(topic);
  }

  public boolean carriesMeterReadings(String topic) {
    return isOwn(topic, "meter/", "/emr") || mappedMeterTopics.contains(topic);
  }

  private boolean isOwn(String topic, String kind, String quantity) {
    return topic.startsWith(root)
        && topic.startsWith(kind, root.length())
        && topic.endsWith(quantity)
        && topic.indexOf('/', root.length() + kind.length()) == topic.length() - quantity.length();
  }

  /** What one party to a run of the agents reads. It has too few levels to match a reading's. */
  public String agent(int place) {
    return root + "agents/" + place;
  }

  public String status() {
    return root + "status";
  }

  /** For a topic that carries readings and is not mapped. */
  Source sourceOf(String topic) throws UnusableMessageException {
    boolean node = topic.startsWith("node/", root.length());
    int start = topic.indexOf('/', root.length()) + 1;
    int end = topic.lastIndexOf('/');
    if (start == 0 || end <= start || end - start > MAX_SOURCE_ID_LENGTH) {
      throw new UnusableMessageException(
          "the id in the topic must have 1 to " + MAX_SOURCE_ID_LENGTH + " characters");
    }
    return new Source(
        node ? Reading.Kind.NODE_POWER : Reading.Kind.METER_EMR, topic.substring(start, end));
  }
}
