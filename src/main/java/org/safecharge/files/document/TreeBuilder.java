package org.safecharge.files.document;

import java.util.Map;
import org.safecharge.model.BadInputException;

/** Assembles a parser's events into values, and holds the limits that YAML and JSON share. */
final class TreeBuilder {
  static final int MAX_NESTING = 32;
  static final int MAX_VALUES = 3_000_000;

  private final String source;
  private SourceLocation lastPlace;
  private int values;

  TreeBuilder(String source) {
    this.source = source;
    this.lastPlace = new SourceLocation(source, 1);
  }

  /** Values on one line share their place, which saves memory in large files. */
  SourceLocation at(int line) {
    if (lastPlace.line() != line) {
      lastPlace = new SourceLocation(source, line);
    }
    return lastPlace;
  }

  void count(SourceLocation place, int depth) {
    if (depth > MAX_NESTING) {
      throw place.error("the file is nested deeper than the limit of " + MAX_NESTING + " levels");
    }
    if (++values > MAX_VALUES) {
      throw place.error("the file holds more than the limit of " + MAX_VALUES + " values");
    }
  }

  static void put(Map<String, Value> entries, Value entry) {
    Value earlier = entries.put(entry.name(), entry);
    if (earlier != null) {
      throw duplicateKey(earlier, entry);
    }
  }

  static BadInputException duplicateKey(Value earlier, Value later) {
    boolean splitNumber = later.content() == Value.Nothing.BLANK && later.name().matches("\\d+");
    return later.error(
        splitNumber
            ? "a number has a comma before " + later.name() + "; write decimals with a point"
            : "duplicate key "
                + Spelling.quote(later.name())
                + ", first given on line "
                + earlier.place().line());
  }
}
