package org.safecharge.files.calibration;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.TableRow;

/** Watches a column that a fit does not use, in case it names a charger, an angle or a height. */
final class UnusedSampleColumn {
  private static final int MAX_VALUES = 5_000;
  private static final Set<Column.Kind> HARMLESS =
      Set.of(
          Column.Kind.TIME,
          Column.Kind.FREQUENCY,
          Column.Kind.UNRELATED,
          Column.Kind.IGNORED,
          Column.Kind.UNIT);
  private static final Pattern GEOMETRY =
      Pattern.compile(
          "angle|azimuth|heading|bearing|orient|direction|rotat|tilt|elev|height|altitude|\\b(deg|z|dz)\\b");
  private static final Pattern WHOLE_DEGREES = Pattern.compile("[-+]?[1-3]?\\d?[05]([.,]0+)?°?");

  private static final Pattern NAMES_CHARGER =
      Pattern.compile("(?i)(charger|transmitter|tx|unit) ?\\w{1,3}|c\\d+");

  private record Pair(String value, double distanceM) {}

  private final Column column;
  private final boolean geometry;
  private final boolean length;
  private final Map<String, String> firstOfCharger = new HashMap<>();
  private final Set<String> values = new HashSet<>();
  private final Set<Pair> pairs = new HashSet<>();
  private @Nullable TableRow changed;
  private boolean likeAngles = true;
  private int rows;

  private UnusedSampleColumn(Column column) {
    this.column = column;
    length =
        Dimension.LENGTH.has(column.unit())
            || column.kind() == Column.Kind.X
            || column.kind() == Column.Kind.Y;
    geometry =
        GEOMETRY.matcher(column.words()).find()
            || (!column.unit().isEmpty() && Dimension.ANGLE.has(column.unit()));
  }

  /**
   * Coordinates add nothing to a distance and an angle, but without the angle they may hide one.
   */
  static List<UnusedSampleColumn> among(List<Column> unused, boolean hasAngles) {
    return unused.stream()
        .filter(column -> !column.isReading() && !HARMLESS.contains(column.kind()))
        .filter(
            column ->
                !(hasAngles && (column.kind() == Column.Kind.X || column.kind() == Column.Kind.Y)))
        .map(UnusedSampleColumn::new)
        .toList();
  }

  void watch(TableRow row, String chargerId, double distanceM) {
    String text = row.cell(column.index());
    rows++;
    if (text.isEmpty()
        || (column.kind() == Column.Kind.REMARK && !NAMES_CHARGER.matcher(text).matches())) {
      return;
    }
    if (changed == null && !firstOfCharger.computeIfAbsent(chargerId, id -> text).equals(text)) {
      changed = row;
    }
    if (values.size() < MAX_VALUES) {
      values.add(text);
      likeAngles &= WHOLE_DEGREES.matcher(text).matches();
    }
    if (pairs.size() < MAX_VALUES) {
      pairs.add(new Pair(text, distanceM));
    }
  }

  /** Call it after the last row. */
  void requireHarmless() {
    if (changed == null) {
      return;
    }
    // Such as the distance in another unit, or the name of each place.
    boolean restatesDistance =
        values.size() > 2
            && values.size() == pairs.size()
            && pairs.stream().map(Pair::distanceM).distinct().count() == pairs.size();
    boolean groupsRows =
        values.size() < MAX_VALUES
            && values.size() < rows
            && (2 * values.size() <= rows + 1 || !Numerals.isNumber(changed.cell(column.index())));
    if (geometry
        || column.kind() == Column.Kind.REMARK
        || (!restatesDistance && (length || likeAngles || groupsRows))) {
      String title =
          column.name().isEmpty() ? Integer.toString(column.index() + 1) : column.quoted();
      throw changed
          .place()
          .error(
              "the column "
                  + column.quoted()
                  + " is not used, but it changes here and may name a charger, an angle or a height; say which with --column charger="
                  + title
                  + " (or angle= or height=), or leave it out with --ignore-column "
                  + title);
    }
  }
}
