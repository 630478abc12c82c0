package org.safecharge.files.document;

import java.util.HashMap;
import java.util.Map;

/**
 * The ids of one kind of thing. They become levels of MQTT topics, which limits their characters.
 */
public final class Ids {
  private static final int MAX_LENGTH = 128;

  private final String what;
  private final Map<String, SourceLocation> seen = new HashMap<>();

  public Ids(String kind) {
    this.what = kind + " id";
  }

  public String add(Value value) {
    String id = checked(value.text(), what, value.place());
    SourceLocation earlier = seen.putIfAbsent(id, value.place());
    if (earlier != null) {
      throw value.error(
          "duplicate "
              + what
              + " "
              + Spelling.quote(id)
              + ", first used on line "
              + earlier.line());
    }
    return id;
  }

  /** The document's name, or else the file's stem made fit for a topic. */
  public static String nameOf(Fields document, String source) {
    return document
        .optional("name")
        .map(name -> checked(name.text(), "name", name.place()))
        .orElseGet(
            () ->
                checked(
                    TextFile.stem(source).replaceAll("[+#]", "-"),
                    "name",
                    new SourceLocation(source, 1)));
  }

  public static String checked(String id, String what, SourceLocation place) {
    if (id.isEmpty() || id.length() > MAX_LENGTH) {
      throw place.error(
          "the "
              + what
              + " "
              + Spelling.quote(id)
              + " must have 1 to "
              + MAX_LENGTH
              + " characters");
    }
    for (int i = 0; i < id.length(); i = id.offsetByCodePoints(i, 1)) {
      int c = id.codePointAt(i);
      if (c == '+' || c == '#' || c == '/' || Spelling.isInvisible(c)) {
        throw place.error(
            "the "
                + what
                + " "
                + Spelling.quote(id)
                + " may not hold +, #, / or control characters, which an MQTT topic cannot carry");
      }
    }
    return id;
  }
}
