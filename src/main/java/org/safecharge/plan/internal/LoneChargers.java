package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;

/** Checks each charger against the limit, with all the others off. */
public final class LoneChargers {
  private static final int MAX_NAMED_CHARGERS = 12;

  private LoneChargers() {}

  public static double peakEmr(Bench bench, int charger) {
    return bench.chargers().get(charger).survey() == null
        ? modelPeakEmr(bench, charger)
        : peakEmr(bench, EmrField.of(bench), charger);
  }

  static double peakEmr(Bench bench, EmrField field, int charger) {
    if (bench.chargers().get(charger).survey() == null) {
      return modelPeakEmr(bench, charger);
    }
    double[] alone = new double[field.size()];
    alone[charger] = 1;
    return field.peak(alone, bench.limit().allowedEmr()).ceiling();
  }

  private static double modelPeakEmr(Bench bench, int charger) {
    return bench.emrPerPower() * bench.chargers().get(charger).model().onAxisMw(0);
  }

  public static double highestLevel(Bench bench, int charger) {
    return Math.min(1, bench.limit().allowedEmr() / peakEmr(bench, charger));
  }

  /** A sentence for each charger that breaks the limit by itself at its level. */
  public static List<String> notes(Bench bench, Levels levels) {
    double allowed = bench.limit().allowedEmr();
    int[] breaking =
        IntStream.range(0, levels.size())
            .filter(i -> levels.get(i) * peakEmr(bench, i) > allowed)
            .toArray();
    if (allowed == 0 && breaking.length > 0) {
      return List.of(
          "The ambient field and the margin use up the whole limit, so no charger can be on.");
    }
    List<String> notes = new ArrayList<>();
    Arrays.stream(breaking)
        .limit(MAX_NAMED_CHARGERS)
        .forEach(charger -> notes.add(note(bench, charger)));
    if (breaking.length > MAX_NAMED_CHARGERS) {
      notes.add(
          "Another "
              + (breaking.length - MAX_NAMED_CHARGERS)
              + " chargers each break the limit alone.");
    }
    return notes;
  }

  private static String note(Bench bench, int charger) {
    return String.format(
        Locale.ROOT,
        "Charger %s alone breaks the limit: at full level it peaks at %s µW/cm² and %s is allowed, so its level can be %s at most.",
        bench.chargers().get(charger).id(),
        Numbers.brief(peakEmr(bench, charger)),
        Numbers.brief(bench.limit().allowedEmr()),
        LevelText.of(highestLevel(bench, charger)));
  }
}
