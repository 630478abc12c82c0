package org.safecharge.journal;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Levels;

/** How events are spelt in the journal: the record's name as the kind, and its fields as JSON. */
public final class EventJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .registerModule(new com.fasterxml.jackson.datatype.jsr310.JavaTimeModule())
          .addMixIn(Levels.class, LevelsAsArray.class)
          .disable(
              SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
              SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS,
              SerializationFeature.FAIL_ON_EMPTY_BEANS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private EventJson() {}

  public static String kind(Object event) {
    return event.getClass().getSimpleName();
  }

  public static String write(Object event) {
    try {
      return MAPPER.writeValueAsString(event);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(kind(event) + " cannot be written as JSON", e);
    }
  }

  public static <T> T read(Event row, Class<T> type) {
    try {
      return MAPPER.readValue(row.json(), type);
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "event " + row.id() + " of the journal is damaged: " + e.getOriginalMessage(), e);
    }
  }

  /** Keeps Jackson's annotations out of the model. */
  private abstract static class LevelsAsArray {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    @SuppressWarnings("unused") // Jackson matches it to Levels.of by its signature.
    static Levels of(double... values) {
      return Levels.of(values);
    }

    @JsonValue
    @SuppressWarnings("unused") // Likewise.
    abstract double[] toArray();
  }
}
