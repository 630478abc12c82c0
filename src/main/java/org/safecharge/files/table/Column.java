package org.safecharge.files.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column whose title was recognised.
 *
 * @param unit as the title gives it; empty if it gives none
 * @param rank how surely the title means this kind: the highest is taken
 */
public record Column(Kind kind, int index, String title, String unit, int rank) {
  public static final int GUESSED = 1;
  static final int NAMED = 2;
  static final int NAMED_WITH_UNIT = 3;

  private static final int MAX_TITLE_LENGTH = 80;
  private static final String QUALIFIER =
      "(measured|received|rx|mean|avg|average|max|peak|total|rms)?";
  private static final Pattern BRACKETS = Pattern.compile("(.*?)[(\\[]([^()\\[\\]]*)[)\\]]");
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Pattern BEFORE_UNIT = Pattern.compile("^[\\s_/,:-]*(in[ _])?");
  private static final Pattern NO_READING =
      Pattern.compile(
          "tx|transmit|eirp|limit|threshold|ceiling|ambient|background|noise|err|uncert|std|dev|predict|model");

  /** The names are matched in lower case, without spaces or punctuation. */
  public enum Kind {
    X("(pos|position)?x(pos|position|coord|coordinate)?"),
    Y("(pos|position)?y(pos|position|coord|coordinate)?"),
    DISTANCE("distance|dist|d|r|range"),
    ANGLE("angle|azimuth|theta|θ|offaxis(angle)?"),
    EMR(
        QUALIFIER
            + "(emr|emf|e|s|h|e?field(strength)?|electricfield|(power)?density|exposure)"
            + QUALIFIER),
    POWER(QUALIFIER + "(power|p|pr|prx|rssi?)" + QUALIFIER),
    CHARGER("(charger|transmitter)(id|name|no|number)?"),
    AMBIENT("(ambient|background)(emr|field|power)?"),
    LEVEL("level"),
    ROLE("role"),
    SIMULATED("simulated");

    private final Pattern names;

    Kind(String names) {
      this.names = Pattern.compile(names);
    }
  }

  static Optional<Column> of(int index, String title) {
    if (title.length() > MAX_TITLE_LENGTH || title.chars().noneMatch(Character::isLetter)) {
      return Optional.empty();
    }
    Matcher brackets = BRACKETS.matcher(title);
    if (brackets.matches()) {
      return of(index, title, brackets.group(1), brackets.group(2).strip());
    }
    List<Column> readings = new ArrayList<>();
    for (int cut = title.length(); cut >= 0; cut--) {
      String name = title.substring(0, cut);
      String unit = BEFORE_UNIT.matcher(title.substring(cut)).replaceFirst("");
      boolean atWordEnd =
          cut == 0 || cut == title.length() || !Character.isLetter(title.charAt(cut));
      if ((atWordEnd || named(name).isPresent()) && (unit.isEmpty() || Dimension.isUnit(unit))) {
        of(index, title, name, unit)
            .filter(column -> atWordEnd || column.rank > GUESSED)
            .ifPresent(readings::add);
      }
    }
    return readings.stream().max(Comparator.comparingInt(Column::rank));
  }

  private static Optional<Column> of(int index, String title, String name, String unit) {
    Kind named = named(name).orElse(null);
    Kind byUnit =
        Dimension.EMR.has(unit) ? Kind.EMR : Dimension.POWER.has(unit) ? Kind.POWER : null;
    if (named == null || (named == Kind.LEVEL && byUnit != null)) {
      boolean plausible =
          byUnit != null
              ? !NO_READING.matcher(squashed(name)).find()
              : squashed(name).matches("reading|value");
      return plausible
          ? Optional.of(
              new Column(Objects.requireNonNullElse(byUnit, Kind.EMR), index, title, unit, GUESSED))
          : Optional.empty();
    }
    if (named == Kind.AMBIENT && byUnit == null) {
      return Optional.empty();
    }
    Kind kind = named == Kind.POWER && byUnit != null ? byUnit : named;
    boolean reading = kind == Kind.EMR || kind == Kind.POWER;
    // "H (m)" is a height and "P (hPa)" a pressure.
    if (reading && byUnit == null && !unit.isEmpty() && squashed(name).length() == 1) {
      return Optional.empty();
    }
    return Optional.of(
        new Column(kind, index, title, unit, Dimension.isUnit(unit) ? NAMED_WITH_UNIT : NAMED));
  }

  private static Optional<Kind> named(String name) {
    String squashed = squashed(name);
    return Arrays.stream(Kind.values())
        .filter(kind -> kind.names.matcher(squashed).matches())
        .findFirst();
  }

  private static String squashed(String name) {
    return NOT_A_LETTER.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
