package org.safecharge.files.document;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.safecharge.model.Point;

/** A mapping being put together from parts of a document and from computed values. */
public final class Draft {
  private final SourceLocation place;
  private final Map<String, Value> entries = new LinkedHashMap<>();

  public Draft(SourceLocation place) {
    this.place = place;
  }

  public static Draft copyOf(Value mapping) {
    Draft draft = new Draft(mapping.place());
    mapping
        .entries()
        .values()
        .forEach(entry -> draft.entries.put(entry.name().toLowerCase(Locale.ROOT), entry));
    return draft;
  }

  public Draft without(List<String> keys) {
    keys.forEach(key -> entries.remove(key.toLowerCase(Locale.ROOT)));
    return this;
  }

  /** Takes those of the keys that the mapping has. */
  public Draft taking(Value mapping, List<String> keys) {
    keys.forEach(
        key ->
            mapping.peek(key).ifPresent(value -> entries.put(key.toLowerCase(Locale.ROOT), value)));
    return this;
  }

  public Draft with(String key, String text) {
    return with(key, new Value.Scalar(text));
  }

  /** With every digit that it takes to read back the same number. */
  public Draft with(String key, double number) {
    return with(key, BigDecimal.valueOf(number).stripTrailingZeros().toPlainString());
  }

  public Draft with(String key, Draft mapping) {
    return with(key, mapping.named(key).content());
  }

  public Draft with(String key, List<Draft> items) {
    return with(key, new Value.Sequence(items.stream().map(item -> item.named(key)).toList()));
  }

  private Draft with(String key, Value.Content content) {
    String lowerKey = key.toLowerCase(Locale.ROOT);
    Value replaced = entries.get(lowerKey);
    entries.put(lowerKey, new Value(replaced == null ? place : replaced.place(), key, content));
    return this;
  }

  public Draft at(String id, Point position) {
    return with("id", id).with("x", position.x()).with("y", position.y());
  }

  /** Gives a key's place in the order to another, which is to be filled in later. */
  public Draft renaming(String key, String newKey) {
    Map<String, Value> before = new LinkedHashMap<>(entries);
    entries.clear();
    before.forEach((name, value) -> entries.put(name.equals(key) ? newKey : name, value));
    return this;
  }

  public Value named(String name) {
    Map<String, Value> byName = new LinkedHashMap<>();
    entries.values().forEach(entry -> byName.put(entry.name(), entry));
    return new Value(place, name, new Value.Mapping(byName));
  }
}
