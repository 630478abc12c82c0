package org.safecharge.hardware.spi;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.internal.UsbIdentity;

/**
 * A key of a device in a bench file: its name, how it is read, and its JSON Schema. One declaration
 * gives all three, so that the reader and the schema agree. A key is required until it is given a
 * default.
 */
public final class Key<T> {
  /** {@code port}, for a device with an {@link Address.Serial}. */
  public static final Key<String> SERIAL_PORT =
      new Key<>("port", Map.of("$ref", "#/definitions/serialPort"), Key::serialPort, null);

  private final String name;
  private final Map<String, Object> schema;
  private final Function<Setting, T> reader;
  private final @Nullable T defaultValue;

  private Key(
      String name,
      Map<String, Object> schema,
      Function<Setting, T> reader,
      @Nullable T defaultValue) {
    this.name = name;
    this.schema = schema;
    this.reader = reader;
    this.defaultValue = defaultValue;
  }

  /** A key of any kind. Describe its values with {@link #withSchema}. */
  public static <T> Key<T> of(String name, String description, Function<Setting, T> reader) {
    return new Key<>(name, Map.of("description", description), reader, null);
  }

  /** Text, which {@code reader} may check further; {@code Setting::text} takes any. */
  public static Key<String> text(
      String name, String description, Function<Setting, String> reader) {
    return of(name, description, reader).withSchema("type", "string").withSchema("minLength", 1);
  }

  public static Key<Boolean> flag(String name, String description) {
    return of(name, description, Setting::flag).withSchema("type", "boolean");
  }

  public static Key<Integer> whole(String name, String description, int min, int max) {
    return of(name, description, value -> value.whole(min, max))
        .withSchema("type", "integer")
        .withSchema("minimum", min)
        .withSchema("maximum", max);
  }

  /** {@code channels}, the size of a board. */
  public static Key<Integer> channels(int max) {
    return whole("channels", "How many outputs the device has, used or not.", 1, max);
  }

  /** This key, with one more JSON Schema keyword. The schema helps editors; the reader decides. */
  public Key<T> withSchema(String keyword, Object value) {
    Map<String, Object> extended = new LinkedHashMap<>(schema);
    extended.put(keyword, value);
    return new Key<>(name, Collections.unmodifiableMap(extended), reader, defaultValue);
  }

  /** This key, with the value that it has when the file leaves it out. */
  public Key<T> orElse(T value) {
    return new Key<>(name, withSchema("default", value).schema, reader, value);
  }

  /** This key, which the file may leave out although it has no default. */
  public Key<Optional<T>> optional() {
    return new Key<>(name, schema, reader.andThen(Optional::of), Optional.empty());
  }

  public String name() {
    return name;
  }

  public Map<String, Object> schema() {
    return schema;
  }

  public Optional<T> defaultValue() {
    return Optional.ofNullable(defaultValue);
  }

  public boolean isRequired() {
    return defaultValue == null;
  }

  public T read(Setting value) {
    return reader.apply(value);
  }

  private static String serialPort(Setting value) {
    String port = value.text();
    if (port.chars().anyMatch(Character::isISOControl)) {
      throw value.mustBe("a path or a USB identity");
    }
    return UsbIdentity.isOne(port) ? value.as(UsbIdentity::parse).toString() : port;
  }
}
