package org.safecharge.files.document;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Words for messages about what a user typed. */
public final class Spelling {
  private static final int MAX_QUOTE_LENGTH = 60;
  private static final int MAX_CHOICES = 20;

  private Spelling() {}

  /** Quoted, cut short if long, and with invisible characters written out. */
  public static String quote(String text) {
    StringBuilder shown = new StringBuilder("\"");
    text.codePoints()
        .limit(MAX_QUOTE_LENGTH)
        .forEach(
            c ->
                shown.append(
                    isInvisible(c)
                        ? String.format(Locale.ROOT, "<U+%04X>", c)
                        : Character.toString(c)));
    return shown
        .append(text.codePointCount(0, text.length()) > MAX_QUOTE_LENGTH ? "...\"" : "\"")
        .toString();
  }

  public static boolean isInvisible(int codePoint) {
    if (codePoint == '\u200C' || codePoint == '\u200D') {
      // The joiners are part of Persian and Indic spelling, and of emoji.
      return false;
    }
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  /** The end of a message about an unknown word: the likely one, or else the choices. */
  public static String suggest(String typed, Collection<String> known) {
    if (known.isEmpty()) {
      return "; there are none";
    }
    if (typed.length() <= MAX_QUOTE_LENGTH) {
      String nearest =
          Collections.min(known, Comparator.comparingInt(word -> distance(typed, word)));
      if (distance(typed, nearest) <= Math.max(typed.length(), nearest.length()) / 3) {
        return "; did you mean " + quote(nearest) + "?";
      }
    }
    return "; choose from "
        + known.stream().limit(MAX_CHOICES).collect(Collectors.joining(", "))
        + (known.size() > MAX_CHOICES ? ", ..." : "");
  }

  /** Edit distance without regard to case, in which swapping two neighbours is one edit. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }

  /** An enum constant as files spell it, such as {@code at-least}. */
  public static String of(Enum<?> word) {
    return word.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
