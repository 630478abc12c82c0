package org.safecharge.telemetry.decode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON as firmware writes it. A value may be any bare word, such as {@code -nan}. After a
 * syntax error the scanner notes the fault and goes on, because a later field may hold a high
 * reading. Jackson stops at the first error, so it cannot be used here.
 */
final class JsonScanner {
  private static final int MAX_DEPTH = 16;

  /** Fields with a longer path are skipped, which bounds the memory that one message takes. */
  private static final int MAX_POINTER_LENGTH = 512;

  private static final String PUNCTUATION = "{}[],:\"";
  private static final String AFTER_STRING = ",:}]";
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");

  private enum Token {
    NONE,
    OPEN,
    COMMA,
    KEY,
    VALUE
  }

  /** An object or array that has not been closed yet. */
  private static final class Container {
    final @Nullable String pointer;
    final boolean isArray;
    int index;

    Container(@Nullable String pointer, boolean isArray) {
      this.pointer = pointer;
      this.isArray = isArray;
    }
  }

  private final String text;
  private final Map<String, List<MessageFields.Field>> fields = new HashMap<>();
  private final Deque<Container> open = new ArrayDeque<>();
  private int position;
  private Token previous = Token.NONE;
  private String key = "";
  private @Nullable String fault;

  private JsonScanner(String text) {
    this.text = text;
  }

  static MessageFields scan(String text) {
    JsonScanner scanner = new JsonScanner(text);
    for (scanner.skipSpace(); scanner.position < text.length(); scanner.skipSpace()) {
      scanner.readToken();
    }
    scanner.expect(scanner.open.isEmpty());
    return new MessageFields(scanner.fields, scanner.fault);
  }

  private void readToken() {
    char first = text.charAt(position++);
    switch (first) {
      case '{', '[' -> openContainer(first == '[');
      case '}', ']' -> closeContainer(first == ']');
      case ',' -> {
        expect(previous == Token.VALUE && !open.isEmpty());
        if (!open.isEmpty()) {
          open.getFirst().index++;
        }
        previous = Token.COMMA;
      }
      case ':' -> expect(false);
      case '"' -> readString();
      default -> readWord();
    }
  }

  private void openContainer(boolean isArray) {
    String pointer = addValue(new MessageFields.Field(isArray ? "[]" : "{}", false));
    open.push(new Container(pointer, isArray));
    if (open.size() > MAX_DEPTH && fault == null) {
      fault = "the JSON is nested more than " + MAX_DEPTH + " deep";
    }
    previous = Token.OPEN;
  }

  private void closeContainer(boolean isArray) {
    Container closed = open.poll();
    expect(closed != null && closed.isArray == isArray);
    expect(previous == Token.OPEN || previous == Token.VALUE);
    previous = Token.VALUE;
  }

  /** Only a quote before punctuation ends a string, so one stray quote does not hide the rest. */
  private void readString() {
    int start = position;
    int afterStrayQuote = start;
    while (position < text.length()) {
      char next = text.charAt(position++);
      if (next == '\\') {
        position++;
      } else if (next == '"') {
        int end = position - 1;
        skipSpace();
        if (position == text.length() || AFTER_STRING.indexOf(text.charAt(position)) >= 0) {
          addKeyOrValue(unescape(text.substring(isAt(':') ? afterStrayQuote : start, end)), true);
          return;
        }
        expect(false);
        afterStrayQuote = end + 1;
      }
    }
    expect(false);
    addValue(new MessageFields.Field(text.substring(start), true));
  }

  private void readWord() {
    int start = position - 1;
    while (position < text.length() && PUNCTUATION.indexOf(text.charAt(position)) < 0) {
      position++;
    }
    String word = text.substring(start, position).trim();
    // Python's str() of a dictionary uses single quotes.
    expect(word.indexOf('\'') < 0);
    addKeyOrValue(word.replace("'", ""), false);
  }

  private void addKeyOrValue(String token, boolean quoted) {
    boolean isKey = isAt(':');
    if (!isKey || previous == Token.KEY) {
      addValue(new MessageFields.Field(token, quoted));
    }
    if (isKey) {
      expect(quoted && startsAnEntry() && !inArray());
      position++;
      key = token.replace("~", "~0").replace("/", "~1");
      previous = Token.KEY;
    }
  }

  /** Returns the value's JSON Pointer, or null if that is too long. */
  private @Nullable String addValue(MessageFields.Field value) {
    // A word and colon before the first bracket is a log prefix, not a key.
    boolean named = previous == Token.KEY && !(fields.isEmpty() && value.text().equals("{}"));
    expect(named || previous == Token.NONE || (startsAnEntry() && inArray()));
    previous = Token.VALUE;
    Container parent = open.peek();
    String base = parent == null ? "" : parent.pointer;
    if (base == null) {
      return null;
    }
    String pointer =
        named
            ? base + "/" + key
            : parent != null && parent.isArray ? base + "/" + parent.index : base;
    if (pointer.length() > MAX_POINTER_LENGTH) {
      return null;
    }
    fields.computeIfAbsent(pointer, unused -> new ArrayList<>(1)).add(value);
    return pointer;
  }

  private boolean startsAnEntry() {
    return !open.isEmpty() && (previous == Token.OPEN || previous == Token.COMMA);
  }

  private boolean inArray() {
    return !open.isEmpty() && open.getFirst().isArray;
  }

  private boolean isAt(char wanted) {
    return position < text.length() && text.charAt(position) == wanted;
  }

  private void skipSpace() {
    while (position < text.length() && text.charAt(position) <= ' ') {
      position++;
    }
  }

  private void expect(boolean valid) {
    if (!valid && fault == null) {
      fault = "the payload is not valid JSON";
    }
  }

  private static String unescape(String raw) {
    return raw.indexOf('\\') < 0
        ? raw
        : ESCAPE.matcher(raw).replaceAll(escape -> Matcher.quoteReplacement(meaning(escape)));
  }

  private static String meaning(MatchResult escape) {
    if (escape.group(1) != null) {
      return Character.toString(Integer.parseInt(escape.group(1), 16));
    }
    return "bfnrt".contains(escape.group(2)) ? escape.group().translateEscapes() : escape.group(2);
  }
}
