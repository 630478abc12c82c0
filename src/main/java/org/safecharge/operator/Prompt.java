package org.safecharge.operator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** Something that only a person at the bench can do. */
public sealed interface Prompt {
  String text();

  /**
   * Asked only while everything is off.
   *
   * @param targetLevel 1 means no foil at all
   * @param measuredLevel what the last attempt at this target reached
   */
  record SetFoil(String chargerId, double targetLevel, @Nullable Double measuredLevel)
      implements Prompt {
    @Override
    public String text() {
      if (targetLevel == 1) {
        return "Take any foil off " + chargerId + ".";
      }
      String target = Numbers.percent(targetLevel);
      if (measuredLevel == null) {
        return "Set the foil of " + chargerId + " to let through " + target + " of its power.";
      }
      return "The foil of "
          + chargerId
          + " lets through "
          + Numbers.percent(measuredLevel)
          + ". Cover a little "
          + (measuredLevel > targetLevel ? "more" : "less")
          + ", to reach "
          + target
          + ".";
    }
  }

  /** Switch by hand. The ids are of chargers, or the one word {@code master}. */
  record SetSwitch(List<String> outputIds, boolean on) implements Prompt {
    @Override
    public String text() {
      return "Switch " + (on ? "on " : "OFF ") + String.join(", ", outputIds) + ".";
    }
  }

  /**
   * Carry a meter to a point.
   *
   * @param takesReading the field is ready, so the meter's reading may be given as the answer, in
   *     place of a {@link TypeReading} that would follow
   * @param heightM above the floor; null for that of the chargers, where the bench states none
   */
  record MoveMeter(String meterId, Point to, boolean takesReading, @Nullable Double heightM)
      implements Prompt {
    public MoveMeter(String meterId, Point to, boolean takesReading) {
      this(meterId, to, takesReading, null);
    }

    public MoveMeter(String meterId, Point to) {
      this(meterId, to, false);
    }

    @Override
    public String text() {
      return "Move meter "
          + meterId
          + " to "
          + to
          + " m"
          + (heightM == null ? "." : ", " + Numbers.toMillimetre(heightM) + " m above the floor.");
    }
  }

  /** Carry a node to a point. */
  record MoveNode(String nodeId, Point to) implements Prompt {
    @Override
    public String text() {
      return "Move node " + nodeId + " to " + to + " m.";
    }
  }

  /**
   * Read a handheld meter where it now stands.
   *
   * @param doubtedEmr the value just typed, when it was so surprising that it is asked for again
   */
  record TypeReading(String meterId, Point at, @Nullable Double doubtedEmr) implements Prompt {
    public TypeReading(String meterId, Point at) {
      this(meterId, at, null);
    }

    @Override
    public String text() {
      String doubt =
          doubtedEmr == null
              ? ""
              : Numbers.brief(doubtedEmr)
                  + " µW/cm² is far from what is expected here. Look at the value and its unit again. ";
      return doubt + "Type what meter " + meterId + " reads at " + at + " m, with its unit.";
    }
  }
}
