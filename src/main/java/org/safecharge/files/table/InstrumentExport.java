package org.safecharge.files.table;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.model.BadInputException;

/** A file that an instrument saved, which has readings but not the places where they were taken. */
enum InstrumentExport {
  TRACE("a spectrum analyser's trace, which gives levels against frequency at one place"),
  TIME_LOG("a meter's time log, which gives readings against time");

  private static final Pattern ANALYSER_SETTING =
      Pattern.compile(
          "(?i)\\b(rbw|vbw|res(olution)? ?(bw|bandwidth)|(cent(er|re)|start|stop) ?freq\\w*|span|ref(erence)? ?level)\\b");
  private static final Pattern FREQUENCY_AND_LEVEL =
      Pattern.compile(
          "(\\d{7,11}([.,]\\d+)?|\\d[.,]\\d+[eE]\\+?0*[6-9])[,;\\s]+-\\d[\\d.,eE+-]*[,;\\s]*");
  private static final Pattern TIMED_ROW =
      Pattern.compile("^.{0,30}\\d:\\d\\d:\\d\\d.*[,;\\t]\\s*-?\\d");
  private static final int MIN_ROWS = 3;

  private final String description;

  InstrumentExport(String description) {
    this.description = description;
  }

  /** By a row of titles such as "Frequency (Hz), Amplitude (dBm)". */
  static Optional<InstrumentExport> ofTitles(List<Column> columns) {
    Set<Column.Kind> kinds = columns.stream().map(Column::kind).collect(Collectors.toSet());
    if (columns.stream().noneMatch(Column::isReading)
        || !Collections.disjoint(
            kinds, List.of(Column.Kind.X, Column.Kind.Y, Column.Kind.DISTANCE))) {
      return Optional.empty();
    }
    if (kinds.contains(Column.Kind.TIME)) {
      return Optional.of(TIME_LOG);
    }
    return kinds.contains(Column.Kind.FREQUENCY) ? Optional.of(TRACE) : Optional.empty();
  }

  /** By an analyser's settings, or by the look of the rows where there are no titles. */
  static Optional<InstrumentExport> ofLines(List<String> lines) {
    if (lines.stream().filter(ANALYSER_SETTING.asPredicate()).count() >= 2
        || lines.stream().filter(FREQUENCY_AND_LEVEL.asMatchPredicate()).count() >= MIN_ROWS) {
      return Optional.of(TRACE);
    }
    return lines.stream().filter(TIMED_ROW.asPredicate()).count() >= MIN_ROWS
        ? Optional.of(TIME_LOG)
        : Optional.empty();
  }

  BadInputException error(SourceLocation place, String lacks) {
    return place.error(
        "this looks like "
            + description
            + ". It lacks "
            + lacks
            + (this == TRACE
                ? "; take the power in the charger's channel from each trace, and list one row for each place"
                : "; add that to every row, or name the columns that hold it with --column ROLE=TITLE"));
  }
}
