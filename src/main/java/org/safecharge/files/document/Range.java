package org.safecharge.files.document;

/** Which numbers a key takes. */
public enum Range {
  ANY("a number"),
  POSITIVE("greater than 0"),
  NOT_NEGATIVE("0 or more"),
  FRACTION("from 0 to 1"),
  UNDER_ONE("at least 0 and under 1"),
  BETWEEN_0_AND_1("over 0 and under 1"),
  SECTOR("over 0 and at most 360"),
  OFF_AXIS("from -180 to 180");

  /** Far past any real value, and small enough that products of several stay finite. */
  public static final double MAX_MAGNITUDE = 1e15;

  private final String description;

  Range(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }

  boolean contains(double number) {
    return switch (this) {
      case ANY -> true;
      case POSITIVE -> number > 0;
      case NOT_NEGATIVE -> number >= 0;
      case FRACTION -> number >= 0 && number <= 1;
      case UNDER_ONE -> number >= 0 && number < 1;
      case BETWEEN_0_AND_1 -> number > 0 && number < 1;
      case SECTOR -> number > 0 && number <= 360;
      case OFF_AXIS -> Math.abs(number) <= 180;
    };
  }
}
