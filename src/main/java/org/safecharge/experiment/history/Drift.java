package org.safecharge.experiment.history;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/**
 * How one charger compares with the saved calibration.
 *
 * @param changeDb on the calibrated axis; null without a usable reading there
 * @param turnDeg anticlockwise of the calibrated heading; null when it could not be estimated
 * @param poweredId the charger that came on in this one's place
 * @param readings those in range, as EMR at full level without the ambient field
 */
public record Drift(
    String chargerId,
    Kind kind,
    @Nullable Double changeDb,
    @Nullable Double turnDeg,
    @Nullable String poweredId,
    List<Spot> readings) {

  private static final double DIM_DB = -3;

  public Drift {
    readings = List.copyOf(readings);
  }

  /** One reading of the check. */
  public record Spot(Point point, double emr) {}

  /** What was found. The names are stored. */
  public enum Kind {
    STEADY,
    UNCHECKED,
    WEAKER,
    BLOCKED,
    DEAD,
    STRONGER,
    TURNED,
    MISWIRED;

    /** The field may be where the safety model does not expect it. */
    public boolean isUnsafe() {
      return this == STRONGER || this == TURNED || this == MISWIRED;
    }

    /** The charger may get its old strength back at any moment. */
    boolean isLoss() {
      return this == WEAKER || this == BLOCKED || this == DEAD;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public String sentence() {
    String finding =
        switch (kind) {
          case STEADY -> "matches its calibration";
          case UNCHECKED ->
              "gave no usable reading: it may be dead or face only keep-out discs, or the instrument was silent, skipped or out of range";
          case WEAKER -> "is weaker than when it was calibrated" + share();
          case BLOCKED -> "seems blocked" + share() + "; look for foil or an object in front of it";
          case DEAD -> "seems dead" + share() + "; check its supply and its relay";
          case STRONGER ->
              "is stronger somewhere than its calibration allows"
                  + share()
                  + (changeDb != null && changeDb < DIM_DB
                      ? ", so it may be turned, or its switch may power another charger"
                      : "");
          case TURNED -> "seems turned" + turn();
          case MISWIRED -> "is wired to the wrong channel: its switch powers " + poweredId;
        };
    return "Charger " + chargerId + " " + finding + ".";
  }

  private String share() {
    return changeDb == null
        ? ""
        : ": straight ahead it gives "
            + Numbers.percent(Math.pow(10, changeDb / 10))
            + " of the calibrated field";
  }

  private String turn() {
    return turnDeg == null
        ? ""
        : " by about "
            + Math.round(Math.abs(turnDeg))
            + "° "
            + (turnDeg > 0 ? "anticlockwise" : "clockwise");
  }
}
