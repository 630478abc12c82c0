package org.safecharge.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.safecharge.files.document.SourceLocation;

/** Counts lines of which the same is to be said, and names the first few. */
public final class LineTally {
  private static final int MAX_NAMED = 10;

  private final List<String> first = new ArrayList<>();
  private int count;

  public void add(SourceLocation place) {
    add(place.line());
  }

  public void add(int line) {
    if (count++ < MAX_NAMED) {
      first.add(Integer.toString(line));
    }
  }

  public Optional<String> warning(String what) {
    String more = count > MAX_NAMED ? " and " + (count - MAX_NAMED) + " more" : "";
    return count == 0
        ? Optional.empty()
        : Optional.of(
            (count == 1 ? "line " : "lines ") + String.join(", ", first) + more + ": " + what);
  }
}
