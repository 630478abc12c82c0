package org.safecharge.files.table;

import org.safecharge.files.document.Spelling;

/**
 * A column of a table, and what its title says of it.
 *
 * @param name the title without its unit
 * @param unit as the title gives it; empty if it gives none
 * @param rank how surely the title means this kind: the highest is taken
 */
public record Column(Kind kind, int index, String title, String name, String unit, int rank) {
  public static final int GUESSED = 1;
  static final int NAMED = 2;
  static final int NAMED_WITH_UNIT = 3;

  /** The user gave the kind with --column. */
  public static final int STATED = 4;

  /** What a column holds. */
  public enum Kind {
    X,
    Y,
    HEIGHT,
    CHARGER_HEIGHT,
    DISTANCE,
    ANGLE,
    EMR,
    POWER,
    /** The unit of each row's readings. */
    UNIT,
    /** The unit of each row's coordinates or distance. */
    LENGTH_UNIT,
    CHARGER,
    /** The readings of the one charger that the title names. */
    CHARGER_READINGS,
    AMBIENT,
    LEVEL,
    ROLE,
    SIMULATED,
    TIME,
    FREQUENCY,
    /** Names or numbers something, which may be a charger. It holds no readings. */
    LABEL,
    /** Notes, or the scatter of the readings. It names no charger. */
    REMARK,
    /** Cannot bear on a result, as a temperature or a limit cannot. */
    UNRELATED,
    /** The user gave it to --ignore-column. */
    IGNORED,
    UNKNOWN
  }

  /** A column with no title is known by its position. */
  public static Column untitled(int index) {
    return new Column(Kind.UNKNOWN, index, "column " + (index + 1), "", "", GUESSED);
  }

  public boolean isReading() {
    return kind == Kind.EMR || kind == Kind.POWER || kind == Kind.CHARGER_READINGS;
  }

  public String quoted() {
    return Spelling.quote(title);
  }

  /** The name in lower case and without accents, as words and numbers with a space between. */
  public String words() {
    return ColumnTitles.words(name);
  }

  Column as(Kind newKind, int newRank) {
    return new Column(newKind, index, title, name, unit, newRank);
  }
}
