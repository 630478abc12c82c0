package org.safecharge.files.document;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.safecharge.model.BadInputException;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Turns SnakeYAML's events into values that know their line. SnakeYAML does all the parsing.
 *
 * <p>Neither library's own tree can be used. SnakeYAML's takes three times the memory (191 MB
 * against 64 MB for a list of 100,000 nodes), and is built whole before the limit on values could
 * refuse the file. Jackson's has no line numbers, hides which scalars carry an anchor or quotes,
 * and guesses types by the rules of YAML 1.1.
 */
final class YamlTree {
  /** The scanner's time grows with the square of a token's length. */
  private static final int MAX_LINE_LENGTH = 100_000;

  private static final String MERGE_KEY = "<<";
  private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

  private final Parser parser;
  private final TreeBuilder tree;
  private final Map<String, Value.Content> anchors = new HashMap<>();

  private YamlTree(String text, String source) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    this.parser = new ParserImpl(new StreamReader(text), options);
    this.tree = new TreeBuilder(source);
  }

  static Value parse(String text, String source) {
    try {
      return new YamlTree(checkedLines(text, source), source).document();
    } catch (MarkedYAMLException e) {
      throw syntaxError(e, source);
    } catch (YAMLException e) {
      throw new BadInputException(source + ": not valid YAML: " + e.getMessage(), e);
    }
  }

  /**
   * Turns harmless tabs into spaces. One that indents is refused, since its width decides the
   * meaning.
   */
  private static String checkedLines(String text, String source) {
    StringBuilder checked = new StringBuilder(text.length() + 1);
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      SourceLocation place = new SourceLocation(source, ++number);
      if (line.length() > MAX_LINE_LENGTH) {
        throw place.error(
            "the line is longer than the limit of " + MAX_LINE_LENGTH + " characters");
      }
      String content = line.stripLeading();
      if (!content.isEmpty()
          && !content.startsWith("#")
          && line.lastIndexOf('\t', line.length() - content.length()) >= 0) {
        throw place.error("the line is indented with a tab; YAML needs spaces");
      }
      if (line.startsWith("```")) {
        throw place.error("this line is a Markdown code fence, not YAML; remove it");
      }
      if (!line.codePoints().allMatch(StreamReader::isPrintable)) {
        throw place.error("the line holds a control character: " + Spelling.quote(content));
      }
      checked.append(line.replace('\t', ' ')).append('\n');
    }
    return checked.toString();
  }

  private static BadInputException syntaxError(MarkedYAMLException e, String source) {
    String cause = e.getProblem();
    Mark start = e.getContextMark();
    if (cause.contains("mapping values are not allowed")) {
      cause =
          "a colon is out of place; check the indentation, and that each key here and on the line above ends in a colon and a space";
    } else if (cause.contains("expected <block end>")) {
      cause = "the line does not fit the ones above; check its indentation and brackets";
    } else if (start != null && cause.contains("could not find expected ':'")) {
      return new SourceLocation(source, start.getLine() + 1)
          .error("not valid YAML: a key needs a colon and a space after it");
    } else if (start != null && e.getContext() != null) {
      cause += " (" + e.getContext() + " that starts on line " + (start.getLine() + 1) + ")";
    }
    return new SourceLocation(source, e.getProblemMark().getLine() + 1)
        .error("not valid YAML: " + cause);
  }

  private Value document() {
    parser.getEvent();
    Value root = null;
    while (parser.getEvent().is(Event.ID.DocumentStart)) {
      Value next = value(here(), Document.ROOT_NAME, 0);
      parser.getEvent();
      if (next.content() instanceof Value.Nothing) {
        continue;
      }
      if (root != null) {
        throw next.error("a second YAML document starts here; a file holds one");
      }
      root = next;
    }
    if (root == null) {
      throw tree.at(1).error("the file is empty");
    }
    return root;
  }

  private Value value(SourceLocation place, String name, int depth) {
    tree.count(place, depth);
    NodeEvent event = (NodeEvent) parser.getEvent();
    if (event instanceof AliasEvent) {
      // Shared, not copied, so nested aliases cannot multiply.
      Value.Content anchored = anchors.get(event.getAnchor());
      if (anchored == null) {
        throw place.error("the alias *" + event.getAnchor() + " has no finished anchor above it");
      }
      return new Value(place, name, anchored);
    }
    Value.Content content;
    if (event instanceof ScalarEvent scalar) {
      content = scalar(scalar, place);
    } else {
      content = event.is(Event.ID.MappingStart) ? mapping(depth) : sequence(name, depth);
    }
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), content);
    }
    return new Value(place, name, content);
  }

  private static Value.Content scalar(ScalarEvent event, SourceLocation place) {
    String tag = event.getTag();
    if (tag != null && !tag.matches("!|tag:yaml.org,2002:(str|int|float|bool|null)")) {
      throw place.error("the YAML tag " + Spelling.quote(tag) + " is not supported");
    }
    String text = event.getValue();
    if (!event.isPlain()) {
      return new Value.Scalar(text);
    }
    if (text.isEmpty()) {
      return Value.Nothing.BLANK;
    }
    return NULLS.contains(text) ? Value.Nothing.NULL : new Value.Scalar(withoutCurlyQuotes(text));
  }

  private static String withoutCurlyQuotes(String text) {
    int last = text.length() - 1;
    boolean quoted =
        last > 0 && "“”„‘’".indexOf(text.charAt(0)) >= 0 && "“”‘’".indexOf(text.charAt(last)) >= 0;
    return quoted ? text.substring(1, last) : text;
  }

  private Value.Mapping mapping(int depth) {
    Map<String, Value> entries = new LinkedHashMap<>(4);
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      SourceLocation place = here();
      if (!(parser.getEvent() instanceof ScalarEvent key)) {
        throw place.error("a key must be a plain word");
      }
      TreeBuilder.put(entries, value(place, withoutCurlyQuotes(key.getValue()).strip(), depth + 1));
    }
    parser.getEvent();
    Value merged = entries.remove(MERGE_KEY);
    if (merged != null) {
      List<Value> parents =
          merged.content() instanceof Value.Sequence list ? list.items() : List.of(merged);
      for (Value parent : parents) {
        tree.count(merged.place(), depth);
        for (Value inherited : parent.entries().values()) {
          tree.count(merged.place(), depth);
          entries.putIfAbsent(inherited.name(), inherited);
        }
      }
    }
    return new Value.Mapping(entries);
  }

  private Value.Sequence sequence(String name, int depth) {
    String itemName = "an entry of " + name;
    List<Value> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(value(here(), itemName, depth + 1));
    }
    parser.getEvent();
    return new Value.Sequence(items);
  }

  private SourceLocation here() {
    return tree.at(parser.peekEvent().getStartMark().getLine() + 1);
  }
}
