package org.safecharge.files.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads JSON with the streaming parser alone, because loading a mapper costs more than reading a
 * large bench.
 */
final class JsonTree {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final JsonParser parser;
  private final TreeBuilder tree;

  private JsonTree(JsonParser parser, String source) {
    this.parser = parser;
    this.tree = new TreeBuilder(source);
  }

  static Value parse(String text, String source) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      return new JsonTree(parser, source).document();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Value document() throws IOException {
    try {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw tree.at(parser.currentLocation().getLineNr()).error("the file holds no JSON object");
      }
      Value root = value(here(), Document.ROOT_NAME, 0);
      if (parser.nextToken() != null) {
        throw here().error("more follows the end of the JSON object; a file holds one document");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw tree.at(parser.currentLocation().getLineNr()).error("not valid JSON: " + cause(e));
    }
  }

  private static String cause(JsonProcessingException e) {
    String message = e.getOriginalMessage();
    if (e instanceof JsonEOFException || message.contains("end-of-input")) {
      return "the file ends before every bracket and quote is closed";
    }
    if (message.contains("“") || message.contains("”")) {
      return "curly quotes must be straight ones (\")";
    }
    // The rest is advice to programmers about the parser's settings.
    return message.replaceFirst("(?s)( \\(for \\w+ starting at|: enable `|, from `).*", "");
  }

  private Value value(SourceLocation place, String name, int depth) throws IOException {
    tree.count(place, depth);
    Value.Content content =
        switch (parser.currentToken()) {
          case START_OBJECT -> mapping(depth);
          case START_ARRAY -> sequence(name, depth);
          case VALUE_NULL -> Value.Nothing.NULL;
          default -> new Value.Scalar(parser.getText());
        };
    return new Value(place, name, content);
  }

  private Value.Mapping mapping(int depth) throws IOException {
    Map<String, Value> entries = new LinkedHashMap<>(4);
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      SourceLocation place = here();
      String key = parser.currentName().strip();
      parser.nextToken();
      TreeBuilder.put(entries, value(place, key, depth + 1));
    }
    return new Value.Mapping(entries);
  }

  private Value.Sequence sequence(String name, int depth) throws IOException {
    String itemName = "an entry of " + name;
    List<Value> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(here(), itemName, depth + 1));
    }
    return new Value.Sequence(items);
  }

  private SourceLocation here() {
    return tree.at(parser.currentTokenLocation().getLineNr());
  }
}
