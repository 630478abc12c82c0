package org.safecharge.files.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.safecharge.files.document.Spelling;

/** Which column of a table was read as what, for the user to check. */
public final class ColumnUses {
  /** One column; {@code role} is "not used" for one that was passed over. */
  public record Use(String title, String role) {}

  private final Header header;
  private final Map<Integer, String> roles = new HashMap<>();

  public ColumnUses(Header header) {
    this.header = header;
  }

  public void add(Column column, String role) {
    roles.put(column.index(), role);
  }

  /** Finds the header's column of this kind, and notes it as used. */
  public Optional<Column> take(Column.Kind kind) {
    Optional<Column> column = header.column(kind);
    column.ifPresent(found -> add(found, Spelling.of(kind)));
    return column;
  }

  public List<Column> unused() {
    return header.columns().stream().filter(column -> !roles.containsKey(column.index())).toList();
  }

  public List<Use> list() {
    return header.columns().stream()
        .map(column -> new Use(column.title(), roles.getOrDefault(column.index(), "not used")))
        .toList();
  }

  public static String sentence(List<Use> uses) {
    return uses.stream()
        .map(use -> Spelling.quote(use.title()) + ": " + use.role())
        .collect(Collectors.joining("; ", "Columns: ", "."));
  }
}
