package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;

/** Builds and sends answers. */
final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING);

  private Json() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  static ObjectNode at(Point point) {
    return object().put("x", point.x()).put("y", point.y());
  }

  static JsonNode of(@Nullable Object value) {
    return MAPPER.valueToTree(value);
  }

  static <T> ArrayNode list(Collection<T> items, Function<T, JsonNode> each) {
    ArrayNode list = MAPPER.createArrayNode();
    items.forEach(item -> list.add(each.apply(item)));
    return list;
  }

  /** {@code AT_LEAST} as {@code at-least}. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static void send(Context request, JsonNode answer) {
    request
        .contentType("application/json")
        .result(answer.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Whether the certificates of this model are statistical, and at what confidence. */
  static ObjectNode boundKind(Bench model) {
    return MAPPER.valueToTree(SurveyedBound.fields(model));
  }
}
