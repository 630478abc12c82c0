package org.safecharge.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Interval;
import org.safecharge.model.Numbers;

/** A table with a row for each charger: its best fit, and then the columns that a page adds. */
final class FitTable {
  private static final List<String> HEADINGS =
      List.of("Charger", "Samples", "α (95% interval)", "β in m (95% interval)", "RMS error");

  private final Table table;

  FitTable(String... moreHeadings) {
    table =
        Table.of(
            "", Stream.concat(HEADINGS.stream(), Stream.of(moreHeadings)).toArray(String[]::new));
  }

  void add(String chargerId, @Nullable ChargerFit fit, String... moreCells) {
    Stream<Object> cells =
        fit == null || fit.alpha() == 0
            ? Stream.of(
                chargerId,
                fit == null ? 0 : fit.samples(),
                "not fitted",
                Wording.NONE,
                Wording.NONE)
            : Stream.of(
                chargerId,
                fit.samples(),
                Numbers.brief(fit.alpha()) + interval(fit.alphaInterval()),
                beta(fit),
                String.format(Locale.ROOT, "%.2f dB", fit.rmseDb()));
    table.add(Stream.concat(cells, Stream.of(moreCells)).toArray());
  }

  Table table() {
    return table;
  }

  private static String beta(ChargerFit fit) {
    String value = fit.beta() == null ? Wording.NONE : Numbers.brief(fit.beta());
    return value
        + switch (fit.betaSource()) {
          case FITTED -> interval(fit.betaInterval());
          case FLOOR -> " (at its floor)";
          case SHARED -> " (shared)";
          case EARLIER -> " (kept from before)";
          case NONE -> "";
        };
  }

  static String interval(@Nullable Interval interval) {
    return interval == null
        ? ""
        : " (" + Numbers.brief(interval.low()) + " to " + Numbers.brief(interval.high()) + ")";
  }
}
