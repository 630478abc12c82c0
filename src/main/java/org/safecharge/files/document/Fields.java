package org.safecharge.files.document;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;

/**
 * A mapping with a fixed set of keys, in any letter case. Any other key is refused, since it may be
 * a misspelt one.
 */
public final class Fields {
  private final Value owner;
  private final String what;
  private final List<String> keys;
  private final @Nullable Value[] values;

  Fields(Value owner, String what, List<String> keys) {
    this.owner = owner;
    this.what = what;
    this.keys = keys;
    this.values = new Value[keys.size()];
    for (Value entry : owner.entries().values()) {
      int index = indexOf(entry.name());
      if (index >= 0) {
        Value earlier = values[index];
        if (earlier != null) {
          throw TreeBuilder.duplicateKey(earlier, entry);
        }
        values[index] = entry;
      } else if (!isAnnotation(entry.name())) {
        throw unknown(entry);
      }
    }
  }

  public Optional<Value> optional(String key) {
    Value value = values[keys.indexOf(key)];
    return value == null || value.content() == Value.Nothing.NULL
        ? Optional.empty()
        : Optional.of(value);
  }

  public Value required(String key) {
    return optional(key).orElseThrow(() -> error(what + " needs the key " + Spelling.quote(key)));
  }

  public OptionalDouble number(String key, Function<String, Double> parser, Range range) {
    Optional<Value> value = optional(key);
    return value.isPresent()
        ? OptionalDouble.of(value.get().number(parser, range))
        : OptionalDouble.empty();
  }

  public List<Value> items(String key, int most) {
    return optional(key).map(list -> list.items(most)).orElse(List.of());
  }

  public Point position() {
    return new Point(
        required("x").number(Quantities::metres, Range.ANY),
        required("y").number(Quantities::metres, Range.ANY));
  }

  public BadInputException error(String cause) {
    return owner.error(cause);
  }

  private int indexOf(String key) {
    for (int i = 0; i < keys.size(); i++) {
      if (keys.get(i).equalsIgnoreCase(key)) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isAnnotation(String key) {
    return key.equalsIgnoreCase("description") || key.equals("$schema") || key.startsWith("x-");
  }

  private BadInputException unknown(Value entry) {
    String key = entry.name();
    String hint = Spelling.suggest(key, keys);
    if (entry.content() == Value.Nothing.BLANK && key.matches("\\d.*")) {
      hint = "; it looks like the rest of a number with a comma, so write decimals with a point";
    } else if (key.contains(":")) {
      hint = "; put a space after the colon";
    }
    return entry.error("unknown key " + Spelling.quote(key) + " in " + what + hint);
  }
}
