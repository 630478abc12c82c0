package org.safecharge.files.document;

/** Reads a height above the floor. */
public final class Heights {
  /** Anything higher is likelier to be centimetres without their unit. */
  private static final double MAX_HEIGHT_M = 10;

  private Heights() {}

  public static double read(Value value) {
    double heightM = value.number(Quantities::metres, Range.NOT_NEGATIVE);
    if (heightM > MAX_HEIGHT_M) {
      throw value.mustBe("at most 10 metres above the floor");
    }
    return heightM;
  }
}
