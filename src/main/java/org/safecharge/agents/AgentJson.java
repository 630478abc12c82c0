package org.safecharge.agents;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.List;
import java.util.Optional;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.internal.agents.Transport;

/** Messages as JSON. Numbers keep every bit, and the receiver alone decides what type is read. */
final class AgentJson {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .addMixIn(SparseRow.class, SparseRowFields.class)
          .build();

  @SuppressWarnings("UnusedVariable") // Jackson reads only its annotations.
  private abstract static class SparseRowFields {
    @JsonProperty final int[] columns;
    @JsonProperty final double[] values;

    @JsonCreator
    SparseRowFields(
        @JsonProperty("columns") int[] columns, @JsonProperty("values") double[] values) {
      this.columns = columns;
      this.values = values;
    }
  }

  private AgentJson() {}

  static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a message cannot be written as JSON", e);
    }
  }

  /** Empty if the text is not of this type. */
  static <T> Optional<T> read(String text, Class<T> type) {
    return read(text, MAPPER.constructType(type));
  }

  static <M> Optional<List<Transport.Envelope<M>>> readEnvelopes(String text, Class<M> type) {
    JavaType envelope =
        MAPPER.getTypeFactory().constructParametricType(Transport.Envelope.class, type);
    return read(text, MAPPER.getTypeFactory().constructCollectionType(List.class, envelope));
  }

  private static <T> Optional<T> read(String text, JavaType type) {
    try {
      return Optional.ofNullable(MAPPER.readValue(text, type));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }
}
