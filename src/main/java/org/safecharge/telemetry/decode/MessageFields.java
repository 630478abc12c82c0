package org.safecharge.telemetry.decode;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values in one payload, by JSON Pointer. A bare number has the empty pointer.
 *
 * @param byPointer a repeated key has several values
 * @param fault why the payload as a whole is rejected; the fields are then what could still be read
 */
public record MessageFields(Map<String, List<Field>> byPointer, @Nullable String fault) {
  public static final int MAX_BYTES = 8192;
  private static final Pattern INDEX = Pattern.compile("\\d+");

  /** One value as it was written. An object or an array is just its brackets. */
  record Field(String text, boolean quoted) {
    boolean isNull() {
      return !quoted && text.equals("null");
    }
  }

  static MessageFields of(byte[] bytes) {
    String text = textOf(bytes);
    boolean isJson = text.indexOf('{') >= 0 || text.startsWith("[") || text.startsWith("\"");
    if (bytes.length > MAX_BYTES) {
      return new MessageFields(
          isJson ? JsonScanner.scan(text).byPointer() : Map.of(),
          "the payload is too large; the limit is " + MAX_BYTES + " bytes");
    }
    if (text.isEmpty()) {
      return new MessageFields(Map.of(), "the payload is empty");
    }
    return isJson
        ? JsonScanner.scan(text)
        : new MessageFields(Map.of("", List.of(new Field(text, false))), null);
  }

  private static String textOf(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      // Not UTF-8. Older firmware writes µ and ² in Latin-1.
      text = new String(bytes, StandardCharsets.ISO_8859_1);
    }
    // C strings often arrive with their final zero, which trim() also removes.
    return text.replace('\uFEFF', ' ').trim();
  }

  /**
   * The values at this pointer, other than null. In a broken message those a level up or down count
   * too, since a lost or extra bracket moves every field after it.
   */
  List<Field> at(@Nullable String pointer) {
    if (pointer == null) {
      return List.of();
    }
    if (fault == null || pointer.isEmpty()) {
      List<Field> found = byPointer.get(pointer);
      return found == null ? List.of() : found.stream().filter(field -> !field.isNull()).toList();
    }
    String lastName = pointer.substring(pointer.lastIndexOf('/'));
    return byPointer.entrySet().stream()
        .filter(entry -> entry.getKey().endsWith(lastName))
        .filter(
            entry -> hasAllNames(entry.getKey(), pointer) || hasAllNames(pointer, entry.getKey()))
        .flatMap(entry -> entry.getValue().stream())
        .filter(field -> !field.isNull())
        .toList();
  }

  /** As {@link #at}, with the values that a sender has put in arrays to send several at once. */
  List<Field> inBatchAt(@Nullable String pointer) {
    if (pointer == null) {
      return List.of();
    }
    Stream<Field> batched =
        byPointer.entrySet().stream()
            .filter(entry -> addsOnlyIndexes(entry.getKey(), pointer))
            .flatMap(entry -> entry.getValue().stream())
            .filter(field -> !field.isNull());
    return Stream.concat(at(pointer).stream(), batched).toList();
  }

  private static boolean addsOnlyIndexes(String longer, String pointer) {
    String[] wanted = pointer.split("/", -1);
    int found = 0;
    for (String name : longer.split("/", -1)) {
      if (found < wanted.length && name.equals(wanted[found])) {
        found++;
      } else if (!INDEX.matcher(name).matches()) {
        return false;
      }
    }
    return found == wanted.length && !longer.equals(pointer);
  }

  private static boolean hasAllNames(String pointer, String other) {
    return List.of(pointer.split("/", -1)).containsAll(List.of(other.split("/", -1)));
  }

  /** The last value at this pointer, or an empty string. */
  String textAt(@Nullable String pointer) {
    List<Field> found = at(pointer);
    return found.isEmpty() ? "" : found.get(found.size() - 1).text().trim();
  }

  /** Whether the payload is a single value, rather than an object or an array. */
  boolean isBare() {
    return byPointer.size() == 1 && !Set.of("{}", "[]").contains(textAt(""));
  }

  /**
   * Cuts a sender's text short and drops its control codes, since it reaches logs and terminals.
   */
  public static String quote(String text) {
    return "'" + text.substring(0, Math.min(text.length(), 32)).replaceAll("\\p{C}", "?") + "'";
  }

  /** Whether there is a value, even null, at exactly this pointer. */
  boolean has(@Nullable String pointer) {
    return pointer != null && byPointer.containsKey(pointer);
  }
}
