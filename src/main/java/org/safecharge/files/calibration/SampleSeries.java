package org.safecharge.files.calibration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Ids;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.Header;
import org.safecharge.model.Numbers;

/**
 * One column of readings in a table of samples, and what its title says that they are of.
 *
 * @param chargerId null unless the table has one column for each charger
 * @param angleDeg null unless the table has one column for each angle
 */
record SampleSeries(Column column, @Nullable String chargerId, @Nullable Double angleDeg) {
  private static final String START = "(?iu)(?<![\\p{L}\\p{N}])(?:";
  private static final String END = ")(?![\\p{L}\\p{N}])";
  private static final Pattern REPEAT =
      Pattern.compile(
          START
              + "(?:trial|run|rep|repeat|replicate|reading|sample|measurement|meas|test|take|messung|essai|medida|r|t|m)[ _#.-]*\\d+"
              + END);
  private static final Pattern MEAN =
      Pattern.compile(START + "avg|ave|average|mean|median|mittel|mittelwert|moyenne|media" + END);
  private static final Pattern MAXIMUM =
      Pattern.compile(START + "max|maximum|peak|pk|high|highest" + END);
  private static final Pattern MINIMUM = Pattern.compile(START + "min|minimum|low|lowest" + END);
  private static final Pattern TOTAL = Pattern.compile(START + "total|isotropic|resultant" + END);
  private static final Pattern AXIS = Pattern.compile("(?i)[ehs]?[ _]?[xyz]( axis)?");
  private static final Pattern FILLER =
      Pattern.compile(
          START
              + "emr|emf|e[ -]?field|field|electric|strength|power|density|exposure|measured|received|rx|prx|rssi?|rms|reading|value|hold|at|of|in"
              + END
              + "|[()\\[\\],:#]");
  private static final Pattern SYMBOL = Pattern.compile("(?i)^(e|s|p|pr)([ _]+|$|(?=\\d))");
  private static final Pattern CHARGER =
      Pattern.compile(
          "(?iu)(?:charger|transmitter|unit|source|emitter|sender)[ _-]*(.+)|(?:tx|c)[ _-]?\\d+|tx[ _-]?\\p{L}|[a-d]");
  private static final Pattern ANGLE =
      Pattern.compile("(?i)([-+]?\\d+(?:\\.\\d+)?) ?(?:°|deg|degrees)");

  /**
   * Chooses among columns of one quantity. Repeats are all samples; of a minimum, an average and a
   * maximum the average is; and columns that name chargers or angles are kept apart.
   */
  static List<SampleSeries> choose(List<Column> columns, Header header) {
    List<Column> stated =
        columns.stream().filter(column -> column.rank() == Column.STATED).toList();
    if (!stated.isEmpty()) {
      return stated.stream()
          .map(
              column ->
                  new SampleSeries(
                      column,
                      column.kind() == Column.Kind.CHARGER_READINGS
                          ? id(column.name(), header)
                          : null,
                      null))
          .toList();
    }
    Map<String, List<Column>> subjects = new LinkedHashMap<>();
    columns.forEach(
        column -> subjects.computeIfAbsent(subject(column), key -> new ArrayList<>()).add(column));
    if (columns.stream().anyMatch(column -> has(TOTAL, column))) {
      subjects.keySet().removeIf(AXIS.asMatchPredicate());
    }
    boolean chargers =
        subjects.size() > 1 && subjects.keySet().stream().allMatch(CHARGER.asMatchPredicate());
    boolean angles =
        subjects.size() > 1 && subjects.keySet().stream().allMatch(ANGLE.asMatchPredicate());
    if (subjects.size() > 1 && !chargers && !angles) {
      List<Column> named =
          columns.stream().filter(column -> column.rank() > Column.GUESSED).toList();
      if (named.size() == 1
          && subjects.keySet().stream()
              .noneMatch(CHARGER.asMatchPredicate().or(ANGLE.asMatchPredicate()))) {
        return List.of(new SampleSeries(named.get(0), null, null));
      }
      throw header
          .place()
          .error(
              "it is not clear how the columns "
                  + columns.stream().map(Column::quoted).collect(Collectors.joining(", "))
                  + " differ; give --column charger=TITLE for each that is one charger's, or --column reading=TITLE for each that is to be fitted as one");
    }
    List<SampleSeries> series = new ArrayList<>();
    subjects.forEach(
        (subject, ofSubject) -> {
          String id = chargers ? id(subject, header) : null;
          Double angleDeg =
              angles ? Double.valueOf(ANGLE.matcher(subject).replaceFirst("$1")) : null;
          samplesAmong(ofSubject, header)
              .forEach(column -> series.add(new SampleSeries(column, id, angleDeg)));
        });
    return series;
  }

  String role(String quantity) {
    return quantity
        + (chargerId == null ? "" : " of charger " + chargerId)
        + (angleDeg == null ? "" : " at " + Numbers.brief(angleDeg) + "°");
  }

  private static List<Column> samplesAmong(List<Column> columns, Header header) {
    Predicate<Column> extreme = column -> has(MAXIMUM, column) || has(MINIMUM, column);
    List<Predicate<Column>> preferences =
        List.of(
            column -> has(TOTAL, column) && !extreme.test(column),
            column -> !extreme.test(column) && !has(MEAN, column),
            column -> has(MEAN, column),
            column -> has(MAXIMUM, column));
    List<Column> chosen =
        preferences.stream()
            .map(preference -> columns.stream().filter(preference).toList())
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(columns);
    if (chosen.stream().anyMatch(column -> !column.unit().isEmpty())) {
      chosen =
          chosen.stream()
              .filter(column -> !column.unit().isEmpty() || has(REPEAT, column))
              .toList();
    }
    for (Column column : chosen) {
      // One reading in two units is no repeat.
      if (!ColumnUnit.agree(chosen.get(0).unit(), column.unit()) && !has(REPEAT, column)) {
        throw header.rivals(chosen.get(0), column, "readings");
      }
    }
    return chosen;
  }

  /** What is left of a title without the words for readings, statistics and repeats. */
  private static String subject(Column column) {
    String rest = column.name().strip();
    for (Pattern words : List.of(REPEAT, MEAN, MAXIMUM, MINIMUM, TOTAL, FILLER)) {
      rest = words.matcher(rest).replaceAll(" ");
    }
    rest = SYMBOL.matcher(rest.replaceAll("^[\\s_]+|[\\s_-]+$", "")).replaceFirst("");
    return rest.matches("\\d") && !rest.equals(column.name()) ? "" : rest;
  }

  private static String id(String subject, Header header) {
    Matcher named = CHARGER.matcher(subject);
    return Ids.checked(
        named.matches() && named.group(1) != null ? named.group(1) : subject,
        "charger id",
        header.place());
  }

  private static boolean has(Pattern words, Column column) {
    return words.matcher(column.name()).find();
  }
}
