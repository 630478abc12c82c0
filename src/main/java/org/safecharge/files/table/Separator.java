package org.safecharge.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What stands between the cells of a row, in the order in which they are tried.
 *
 * <p>Jackson's CSV parser cannot take the place of {@link #split}. It must be told the separator
 * and stops at the first malformed cell, whereas the header is found by splitting title lines of
 * free text under every separator. It also refuses text after a closing quote, as in {@code "x"
 * (m)}, and cannot split at runs of blanks while keeping a unit with its name.
 */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  SPACES(' ');

  /** A unit in brackets stays with its name. */
  private static final Pattern BLANKS = Pattern.compile("\\s++(?![(\\[])");

  private final char mark;

  Separator(char mark) {
    this.mark = mark;
  }

  /** The cells, trimmed and without their quotes. */
  List<String> split(String text) {
    if (this == SPACES) {
      return List.of(BLANKS.split(text.strip(), -1));
    }
    List<String> cells = new ArrayList<>();
    int start = this == BAR && text.startsWith("|") ? 1 : 0;
    while (start <= text.length()) {
      while (start < text.length() && text.charAt(start) == ' ') {
        start++;
      }
      int close = text.startsWith("\"", start) ? closingQuote(text, start) : -1;
      int next = text.indexOf(mark, Math.max(start, close));
      int end = next < 0 ? text.length() : next;
      cells.add(
          (close < 0
                  ? text.substring(start, end)
                  : text.substring(start + 1, close).replace("\"\"", "\"")
                      + text.substring(close + 1, end))
              .strip());
      start = end + 1;
    }
    return cells;
  }

  /** Whether a quoted cell goes on in the next line. */
  static boolean endsInQuotes(String text) {
    for (int open = text.indexOf('"'); open >= 0; open = text.indexOf('"', open + 1)) {
      int before = open - 1;
      while (before >= 0 && text.charAt(before) == ' ') {
        before--;
      }
      if (before < 0 || "\t;,".indexOf(text.charAt(before)) >= 0) {
        open = closingQuote(text, open);
        if (open < 0) {
          return true;
        }
      }
    }
    return false;
  }

  private static int closingQuote(String text, int open) {
    int close = text.indexOf('"', open + 1);
    while (close >= 0 && text.startsWith("\"\"", close)) {
      close = text.indexOf('"', close + 2);
    }
    return close;
  }
}
