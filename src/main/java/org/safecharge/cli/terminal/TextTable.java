package org.safecharge.cli.terminal;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Lines up rows of text in columns. */
public final class TextTable {
  private TextTable() {}

  /**
   * {@code sides} has an {@code l} or an {@code r} for each column: the side that its cells keep
   * to.
   */
  public static void print(PrintWriter out, String sides, List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        line.add(sides.charAt(column) == 'l' ? cell + padding : padding + cell);
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
