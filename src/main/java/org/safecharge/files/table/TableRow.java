package org.safecharge.files.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.model.BadInputException;

/** The cells of one row, and the line on which it starts. */
public record TableRow(SourceLocation place, List<String> cells) {
  private static final Set<String> NO = Set.of("", "false", "no", "0");

  /** Empty where the row ends early. */
  public String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }

  /** Without the empty cells at its end. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Whether the table has this column, and the cell holds anything but a no. */
  public boolean says(Optional<Column> flag) {
    return flag.isPresent() && !NO.contains(cell(flag.get().index()).toLowerCase(Locale.ROOT));
  }

  /** Parses a cell, and adds the place and the column's title to the parser's complaint. */
  public <T> T parse(int index, String title, Function<String, T> parser) {
    try {
      return parser.apply(cell(index));
    } catch (BadInputException e) {
      throw new BadInputException(place + ": " + title + ": " + e.getMessage(), e);
    }
  }
}
