package org.safecharge.daemon.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;

/** A request's JSON object. Whatever is wrong with it is a {@link BadInputException}. */
final class JsonBody {
  static final int MAX_BYTES = 256 * 1024;

  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final JsonNode root;

  private JsonBody(JsonNode root) {
    this.root = root;
  }

  static JsonBody of(Context request) throws IOException {
    // A chunked body states no length, so it is counted as it is read.
    byte[] bytes = request.req().getInputStream().readNBytes(MAX_BYTES + 1);
    requireSize(bytes.length);
    JsonNode root;
    try {
      root = STRICT.readTree(new String(bytes, StandardCharsets.UTF_8));
    } catch (JsonProcessingException e) {
      throw new BadInputException("the body is not JSON: " + e.getOriginalMessage(), e);
    }
    if (!root.isObject()) {
      throw new BadInputException("the body must be a JSON object");
    }
    return new JsonBody(root);
  }

  static void requireSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new HttpResponseException(
          HttpStatus.CONTENT_TOO_LARGE.getCode(),
          "the body is over the limit of " + MAX_BYTES / 1024 + " KiB");
    }
  }

  /** Refuses other keys, since a misspelt limit must not fall back to a higher one unnoticed. */
  JsonBody only(String... keys) {
    for (Map.Entry<String, JsonNode> entry : root.properties()) {
      if (!List.of(keys).contains(entry.getKey())) {
        throw new BadInputException(
            "unknown key '" + entry.getKey() + "'; this request takes " + String.join(", ", keys));
      }
    }
    return this;
  }

  boolean has(String key) {
    return root.hasNonNull(key);
  }

  String text(String key) {
    return require(key, JsonNode::isTextual, "a string").asText();
  }

  boolean flag(String key) {
    return has(key) && require(key, JsonNode::isBoolean, "true or false").asBoolean();
  }

  /** A number in µW/cm², or a string as in a bench file. */
  double limitEmr(double otherwise) {
    if (!has("limit")) {
      return otherwise;
    }
    JsonNode value = require("limit", it -> it.isNumber() || it.isTextual(), "a number");
    double emr;
    try {
      emr = value.isNumber() ? value.doubleValue() : Quantities.limitEmr(value.asText());
    } catch (IllegalArgumentException e) {
      throw new BadInputException("limit: " + e.getMessage(), e);
    }
    if (!(emr > 0 && Double.isFinite(emr))) {
      throw new BadInputException("limit must be above 0");
    }
    return emr;
  }

  Map<String, Double> levels(String key) {
    return new JsonBody(require(key, JsonNode::isObject, "an object such as {\"c1\": 1}"))
        .asLevels();
  }

  Map<String, Double> asLevels() {
    Map<String, Double> levels = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : root.properties()) {
      if (!entry.getValue().isNumber()) {
        throw new BadInputException("the level of " + entry.getKey() + " must be a number");
      }
      levels.put(entry.getKey(), entry.getValue().doubleValue());
    }
    return levels;
  }

  private JsonNode require(String key, Predicate<JsonNode> fits, String expected) {
    JsonNode value = root.path(key);
    if (!fits.test(value)) {
      throw new BadInputException(key + " must be " + expected);
    }
    return value;
  }
}
