package org.safecharge.files.document;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.safecharge.model.BadInputException;

/**
 * A part of a YAML or JSON document that knows its line. A scalar stays text until a reader asks
 * for a type, so an id such as {@code no} or {@code 010} is never turned into something else.
 *
 * @param name the key that it stands under, for messages
 */
public record Value(SourceLocation place, String name, Content content) {
  public sealed interface Content {}

  public record Scalar(String text) implements Content {}

  public record Sequence(List<Value> items) implements Content {}

  public record Mapping(Map<String, Value> entries) implements Content {}

  public enum Nothing implements Content {
    /** An explicit null, which counts as leaving the key out. */
    NULL,
    /** A key with nothing after it, where a value was probably forgotten. */
    BLANK
  }

  public BadInputException error(String cause) {
    return place.error(cause);
  }

  public BadInputException mustBe(String expected) {
    return error(name + " must be " + expected + ", but is " + shown());
  }

  public String text() {
    if (content instanceof Scalar scalar && !scalar.text().isBlank()) {
      return scalar.text().strip();
    }
    throw mustBe("a single value");
  }

  /** Parses the text, and adds the place to the parser's complaint. */
  public <T> T as(Function<String, T> parser) {
    String text = text();
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw new BadInputException(place + ": " + name + ": " + e.getMessage(), e);
    }
  }

  public double number(Function<String, Double> parser, Range range) {
    double number = as(parser);
    if (!range.contains(number)) {
      throw mustBe(range.description());
    }
    if (Math.abs(number) > Range.MAX_MAGNITUDE) {
      throw mustBe("no larger than 1e15");
    }
    return number;
  }

  public int whole(int min, int max) {
    double number = as(Quantities::number);
    if (number != Math.rint(number) || number < min || number > max) {
      throw mustBe("a whole number from " + min + " to " + max);
    }
    return (int) number;
  }

  public Duration positiveDuration() {
    Duration duration = as(Quantities::duration);
    if (duration.isZero()) {
      throw mustBe("longer than 0");
    }
    return duration;
  }

  public boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw mustBe("true or false");
    };
  }

  /** The choice that the text names, in any letter case. */
  public String oneOf(String what, Collection<String> choices) {
    String text = text();
    return choices.stream()
        .filter(text::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                error(
                    "unknown "
                        + what
                        + " "
                        + Spelling.quote(text)
                        + Spelling.suggest(text, choices)));
  }

  public List<Value> items(int most) {
    if (content instanceof Nothing) {
      return List.of();
    }
    if (!(content instanceof Sequence sequence)) {
      throw mustBe("a list");
    }
    if (sequence.items().size() > most) {
      throw error(name + " has " + sequence.items().size() + " entries, but the limit is " + most);
    }
    return sequence.items();
  }

  /** A list that is not empty, for which a single value may stand. */
  public List<Value> oneOrMore(int most) {
    List<Value> items = content instanceof Scalar ? List.of(this) : items(most);
    if (items.isEmpty()) {
      throw error(name + " is empty, but needs at least one entry");
    }
    return items;
  }

  /** A mapping whose keys are the user's own, such as ids. */
  public Map<String, Value> entries() {
    if (content instanceof Nothing) {
      return Map.of();
    }
    if (content instanceof Mapping mapping) {
      return mapping.entries();
    }
    throw mustBe("keys with values (key: value)");
  }

  /** A mapping with no keys but these; {@code what} names it in messages. */
  public Fields fields(String what, List<String> keys) {
    return new Fields(this, what, keys);
  }

  /** One key of a mapping whose other keys depend on it, such as a version or a driver. */
  public Optional<Value> peek(String key) {
    return entries().values().stream()
        .filter(entry -> entry.name.equalsIgnoreCase(key) && entry.content != Nothing.NULL)
        .findFirst();
  }

  private String shown() {
    if (content instanceof Scalar scalar) {
      return Spelling.quote(scalar.text());
    }
    if (content instanceof Nothing) {
      return "empty";
    }
    return content instanceof Sequence ? "a list" : "a group of keys";
  }
}
