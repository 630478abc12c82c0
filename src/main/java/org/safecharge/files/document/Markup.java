package org.safecharge.files.document;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns a document back into text that reads as the same document. */
public final class Markup {
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,20})(\\.\\d{1,30})?([eE][-+]?\\d{1,2})?");
  private static final Pattern PLAIN_WORD =
      Pattern.compile("(?!(?i:yes|no|on|off|true|false|null)$)[A-Za-z][\\w-]*");
  private static final Set<String> NUMBER_LIKE_TEXT =
      Set.of("id", "name", "device", "topic", "username");

  private Markup() {}

  /** Block style at the top, with one line for each charger, node or meter. */
  public static String yaml(Value root) {
    StringBuilder text = new StringBuilder();
    for (Value entry : root.entries().values()) {
      text.append(flow(entry.name())).append(':');
      if (plain(entry) instanceof List<?> items && !items.isEmpty()) {
        items.forEach(item -> text.append("\n  - ").append(flow(item)));
      } else {
        text.append(' ').append(flow(plain(entry)));
      }
      text.append('\n');
    }
    return text.toString();
  }

  public static String json(Value root) {
    try {
      JsonMapper mapper =
          JsonMapper.builder().enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN).build();
      return mapper.writerWithDefaultPrettyPrinter().writeValueAsString(plain(root)) + "\n";
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("the bench cannot be written as JSON", e);
    }
  }

  /** Flow style with each value on the line it came from, so that complaints name that line. */
  public static String onOriginalLines(Value root) {
    StringBuilder text = new StringBuilder();
    append(root, text, 1);
    return text.toString();
  }

  private static int append(Value value, StringBuilder text, int firstLine) {
    int line = firstLine;
    if (value.content() instanceof Value.Scalar scalar) {
      text.append(quoted(scalar.text()));
    } else if (value.content() instanceof Value.Nothing nothing) {
      text.append(nothing == Value.Nothing.NULL ? "null" : "");
    } else {
      boolean isList = value.content() instanceof Value.Sequence;
      String separator = "";
      text.append(isList ? '[' : '{');
      for (Value child : isList ? value.items(Integer.MAX_VALUE) : value.entries().values()) {
        int newLines = Math.max(0, child.place().line() - line);
        text.append(separator)
            .append("\n".repeat(newLines))
            .append(isList ? " " : " " + quoted(child.name()) + ": ");
        line = append(child, text, line + newLines);
        separator = ",";
      }
      text.append(isList ? ']' : '}');
    }
    return line;
  }

  private static @Nullable Object plain(Value value) {
    if (value.content() instanceof Value.Scalar scalar) {
      boolean isText = NUMBER_LIKE_TEXT.contains(value.name().toLowerCase(Locale.ROOT));
      return !isText && NUMBER.matcher(scalar.text()).matches()
          ? new BigDecimal(scalar.text())
          : scalar.text();
    }
    if (value.content() instanceof Value.Sequence sequence) {
      return sequence.items().stream().map(Markup::plain).toList();
    }
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    value.entries().values().forEach(entry -> entries.put(entry.name(), plain(entry)));
    return value.content() instanceof Value.Nothing ? null : entries;
  }

  private static String flow(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Markup::flow).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof String text) {
      return PLAIN_WORD.matcher(text).matches() ? text : quoted(text);
    }
    return value instanceof BigDecimal number ? number.toPlainString() : "null";
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
