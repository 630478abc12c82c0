package org.safecharge.files.table;

import java.text.Normalizer;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells from a column's title what it holds, and in which unit. */
final class ColumnTitles {
  private static final int MAX_TITLE_LENGTH = 200;
  private static final String QUALIFIER =
      "(measured|received|rx|mean|avg|average|max|peak|total|rms)?";
  private static final String HEIGHT =
      "(height|hgt|ht|z|hohe|hoehe|hauteur|altura|altezza|hoogte|высота|高度|高さ)";
  private static final String ID = "(id|name|no|nr|num|number|label)?";

  /** Matched against the whole name, without spaces. */
  private static final Map<Column.Kind, Pattern> NAMES =
      new EnumMap<>(
          Map.ofEntries(
              entry(Column.Kind.X, "(pos|position)?x(pos|position|coord|coordinate)?"),
              entry(Column.Kind.Y, "(pos|position)?y(pos|position|coord|coordinate)?"),
              entry(
                  Column.Kind.HEIGHT,
                  "(pos|position|antenna|probe|meter|sensor|rx|receiver|node|measurement|measuring|mess)?"
                      + HEIGHT
                      + "(pos|position|coord|coordinate|agl|above(the)?(floor|ground))?|layer"),
              entry(
                  Column.Kind.CHARGER_HEIGHT, "(charger|transmitter|tx|source)(h|" + HEIGHT + ")"),
              entry(Column.Kind.DISTANCE, "distance|dist|d|r|range"),
              entry(Column.Kind.ANGLE, "angle|azimuth|theta|θ|offaxis(angle)?"),
              entry(
                  Column.Kind.EMR,
                  QUALIFIER
                      + "(emr|emf|e|s|h|e?field(strength)?|electricfield|(power)?density|exposure)"
                      + QUALIFIER),
              entry(Column.Kind.POWER, QUALIFIER + "(power|p|pr|prx|rssi?)" + QUALIFIER),
              entry(
                  Column.Kind.UNIT,
                  ".*(units?|uom)|einheit|unite|unidad|unidade|unita|eenheid|единица|单位|単位"),
              entry(Column.Kind.CHARGER, "(charger|transmitter)" + ID),
              entry(Column.Kind.AMBIENT, "(ambient|background)(emr|field|power)?"),
              entry(Column.Kind.LEVEL, "level"),
              entry(Column.Kind.ROLE, "role"),
              entry(Column.Kind.SIMULATED, "simulated")));

  /** Less certain names, which give way to those above. */
  private static final Map<Column.Kind, Pattern> SYNONYMS =
      new EnumMap<>(
          Map.ofEntries(
              entry(
                  Column.Kind.DISTANCE,
                  "separation|radius|abstand|entfernung|distancia|distanza|afstand|расстояние|距离|距離"
                      + "|(horizontal|radial|tx|charger)distance|(distance|dist)(to|from)(the)?(charger|transmitter|tx|source)"),
              entry(
                  Column.Kind.ANGLE,
                  "(orientation|bearing|direction|rotation|azimuth|yaw|offset)angle|orientation|bearing|direction|rotation"
                      + "|yaw|az|dir|ang|azimut|phi|φ|winkel|angulo|angolo|hoek|угол|角度"),
              entry(
                  Column.Kind.CHARGER,
                  "(tx|unit|emitter|sender|ladegerat|chargeur|emetteur|cargador|transmisor|trasmettitore)"
                      + ID)));

  private static final Pattern READING =
      Pattern.compile(
          "((emr|rf|e|s|field|strength|level|power|density|reading|value|measured|result|peak|pk|max|maximum|hold|min|minimum|avg|average|mean"
              + "|median|rms|total|isotropic|resultant|messwert|wert|valeur|valor|e ?[xyz])( \\d+)?( |$))+"
              + "|(trial|run|rep|repeat|sample|measurement|test|messung|essai|c|tx) \\d+|charger (\\d+|[a-z])");

  /** "Peak over time" may be a reading, whereas "Peak frequency" is none. */
  private static final Pattern HINTS_AT_READING =
      Pattern.compile(
          "\\b(peak|max|maximum|total|reading|emr|rf|field|exposure|band \\d)\\b(?!.*(freq|temp|humid|volt|batt|hz))");

  /** A title with one of these words and a unit of readings may still hold no readings. */
  private static final String REFERENCE =
      "limit|threshold|ceiling|alarm|predicted|prediction|model|modell?ed|expected|theory|theoretical|bound|fit|fitted|grenzwert|limite";

  private static final String SCATTER =
      "noise|err|error|uncertainty|std|stdev|stddev|sd|se|sem|sigma|deviation|variance|residual|ci|spread";
  private static final Pattern ONLY_REFERENCE =
      Pattern.compile(
          "((fcc|icnirp|public|general|exposure|safety|emr|e|s|field|power|density|level|upper|value|"
              + REFERENCE
              + ")( |$))+");
  private static final Pattern HAS_REFERENCE = anyWord(REFERENCE);
  private static final Pattern HAS_SCATTER = anyWord(SCATTER);
  private static final Pattern HAS_AMBIENT = anyWord("ambient|background");
  private static final Pattern TRANSMITTED =
      Pattern.compile("(tx|ptx|p tx|pt|transmit(ted|ter)?|eirp|erp)( output)?( power| level)?");
  private static final Pattern TIME =
      anyWord(
          "time|date|timestamp|datetime|elapsed|utc|epoch|zeit|uhrzeit|datum|heure|fecha|hora|received at");
  private static final Pattern FREQUENCY =
      anyWord("freq|frequency|frequenz|frequence|frecuencia|band|[kmg]?hz");
  private static final Pattern UNRELATED =
      anyWord(
          "temp|temperature|temperatur|humidity|rh|pressure|battery|voltage|current|lat|latitude|lon|longitude|duration|snr|lqi|mg|ut|gauss");
  private static final Pattern COUNTER =
      Pattern.compile(
          "(trial|rep|repeat|repetition|replicate|sample|seq|sequence|row|line|index|idx|node|packet)"
              + ID
              + "|n|count|samples|operator|observer");
  private static final Pattern REMARK =
      Pattern.compile("notes?|comments?|remarks?|notiz|bemerkung|kommentar|readings|status");
  private static final Pattern LABEL =
      Pattern.compile(
          "(point|pt|spot|location|position|station|site|room|device|source|serial)?"
              + ID
              + "|(meter|probe|sensor|channel|run|test)(id|name|no|nr|number)");

  private static final Pattern BRACKETS = Pattern.compile("[(\\[（［]([^()\\[\\]（）［］]*)[)\\]）］]");
  private static final Pattern BEFORE_UNIT = Pattern.compile("^[\\s_/,:-]*(in[ _])?");
  private static final Pattern UNIT_CHARACTER = Pattern.compile("[\\p{L}°%]");
  private static final Pattern MARKS = Pattern.compile("\\p{M}");
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile(
          "[^\\p{L}\\p{N}]+|(?<=\\p{L})(?=\\p{N})|(?<=\\p{N})(?=\\p{L})|(?<=\\p{Ll}{2})(?=\\p{Lu})");

  private ColumnTitles() {}

  static Column read(int index, String title) {
    if (title.isEmpty()) {
      return Column.untitled(index);
    }
    if (title.length() > MAX_TITLE_LENGTH || Numerals.isNumber(title)) {
      return new Column(Column.Kind.UNKNOWN, index, title, "", "", Column.GUESSED);
    }
    List<MatchResult> brackets = BRACKETS.matcher(title).results().toList();
    for (int i = brackets.size() - 1; i >= 0; i--) {
      if (Dimension.isReadingUnit(brackets.get(i).group(1))) {
        return withUnitAt(index, title, brackets.get(i), brackets.get(i).group(1));
      }
    }
    MatchResult last = brackets.isEmpty() ? null : brackets.get(brackets.size() - 1);
    Optional<MatchResult> inside = Dimension.findReadingUnit(title);
    if (inside.isPresent()) {
      MatchResult unit = inside.get();
      // A number before the unit, as in "(x10 W/m2)", scales it, and makes it one that is not
      // known.
      boolean scaled =
          last != null
              && last.start() < unit.start()
              && unit.end() < last.end()
              && title.substring(last.start(), unit.start()).chars().anyMatch(Character::isDigit);
      return last != null && scaled
          ? withUnitAt(index, title, last, last.group(1))
          : withUnitAt(index, title, unit, unit.group());
    }
    if (last != null && !READING.matcher(words(last.group(1))).matches()) {
      return withUnitAt(index, title, last, last.group(1));
    }
    return withUnitAtEnd(index, title);
  }

  static String words(String name) {
    String plain = MARKS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD)).replaceAll("");
    return BETWEEN_WORDS.matcher(plain).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }

  private static Column withUnitAt(int index, String title, MatchResult at, String unit) {
    String name = title.substring(0, at.start()) + " " + title.substring(at.end());
    return column(index, title, name.strip(), unit.strip());
  }

  /** Tries every end of the title as its unit, as in x_m and powerMw. */
  private static Column withUnitAtEnd(int index, String title) {
    Column best = column(index, title, title, "");
    for (int cut = title.length() - 1; cut >= 0; cut--) {
      String name = title.substring(0, cut);
      boolean atWordEnd = cut == 0 || !Character.isLetter(title.charAt(cut));
      if (!atWordEnd && find(NAMES, name).isEmpty()) {
        continue;
      }
      String unit = BEFORE_UNIT.matcher(title.substring(cut)).replaceFirst("");
      if (Dimension.isUnit(unit) && UNIT_CHARACTER.matcher(unit).find()) {
        Column cutThere = column(index, title, name, unit);
        if (cutThere.rank() > best.rank() || (atWordEnd && best.rank() == Column.GUESSED)) {
          best = cutThere;
        }
      }
    }
    return best;
  }

  private static Column column(int index, String title, String name, String unit) {
    Column column = new Column(Column.Kind.UNKNOWN, index, title, name, unit, Column.GUESSED);
    Column.Kind named = find(NAMES, name).orElse(null);
    if (Dimension.isReadingUnit(unit)) {
      return withReadingUnit(column, named);
    }
    // "Max (V)" may be a field strength whose "/m" was left out.
    boolean cutShort = unit.matches("m?[VA]") && READING.matcher(column.words()).matches();
    if (Dimension.isUnrelated(unit)
        && !cutShort
        && named != Column.Kind.X
        && named != Column.Kind.Y) {
      return column.as(
          FREQUENCY.matcher(words(unit)).find()
              ? Column.Kind.FREQUENCY
              : TIME.matcher(column.words()).find() ? Column.Kind.TIME : Column.Kind.UNRELATED,
          Column.GUESSED);
    }
    boolean length = Dimension.LENGTH.has(unit);
    if (length && column.words().matches("h|elevation|elev|altitude|alt|level")) {
      return column.as(Column.Kind.HEIGHT, Column.NAMED);
    }
    boolean reading = named == Column.Kind.EMR || named == Column.Kind.POWER;
    // "S (m)" is a length, whereas "EMR (furlongs)" is a reading that must be refused.
    boolean otherThing =
        named == Column.Kind.AMBIENT
            || (reading
                && !unit.isEmpty()
                && (column.words().length() == 1 || Dimension.isUnit(unit)));
    if (named != null && !otherThing) {
      return column.as(named, Dimension.isUnit(unit) ? Column.NAMED_WITH_UNIT : Column.NAMED);
    }
    return column.as(find(SYNONYMS, name).orElseGet(() -> guess(column)), Column.GUESSED);
  }

  private static Column withReadingUnit(Column column, Column.@Nullable Kind named) {
    Column.Kind byUnit = Dimension.EMR.has(column.unit()) ? Column.Kind.EMR : Column.Kind.POWER;
    if (named == Column.Kind.AMBIENT) {
      return column.as(named, Column.NAMED_WITH_UNIT);
    }
    if (named == Column.Kind.EMR || named == Column.Kind.POWER) {
      return column.as(named == Column.Kind.EMR ? named : byUnit, Column.NAMED_WITH_UNIT);
    }
    String words = column.words();
    Column.Kind kind = byUnit;
    if (byUnit == Column.Kind.POWER && TRANSMITTED.matcher(words).matches()) {
      kind = Column.Kind.LABEL;
    } else if (HAS_REFERENCE.matcher(words).find()) {
      kind = ONLY_REFERENCE.matcher(words).matches() ? Column.Kind.UNRELATED : Column.Kind.REMARK;
    } else if (HAS_SCATTER.matcher(words).find() || HAS_AMBIENT.matcher(words).find()) {
      kind = Column.Kind.REMARK;
    }
    return column.as(kind, Column.GUESSED);
  }

  private static Column.Kind guess(Column column) {
    String words = column.words();
    String squashed = words.replace(" ", "");
    if (column.unit().isEmpty() && READING.matcher(words).matches()) {
      return Column.Kind.EMR;
    }
    if (Dimension.findReadingUnit(column.title()).isPresent()
        || (HINTS_AT_READING.matcher(words).find()
            && !HAS_SCATTER.matcher(words).find()
            && !HAS_REFERENCE.matcher(words).find())) {
      return Column.Kind.UNKNOWN;
    }
    if (TIME.matcher(words).find()) {
      return Column.Kind.TIME;
    }
    if (FREQUENCY.matcher(words).find() && !Numerals.startsAsNumber(words)) {
      return Column.Kind.FREQUENCY;
    }
    boolean reference =
        HAS_REFERENCE.matcher(words).find()
            && ONLY_REFERENCE.matcher(words).matches()
            && !column.title().contains("%")
            && !words.equals("model");
    if (reference || UNRELATED.matcher(words).find() || COUNTER.matcher(squashed).matches()) {
      return Column.Kind.UNRELATED;
    }
    if (REMARK.matcher(squashed).matches() || HAS_SCATTER.matcher(words).find()) {
      return Column.Kind.REMARK;
    }
    boolean label =
        squashed.isEmpty() ? column.title().equals("#") : LABEL.matcher(squashed).matches();
    return label && column.unit().isEmpty() ? Column.Kind.LABEL : Column.Kind.UNKNOWN;
  }

  private static Optional<Column.Kind> find(Map<Column.Kind, Pattern> names, String name) {
    String squashed = words(name).replace(" ", "");
    return names.entrySet().stream()
        .filter(entry -> entry.getValue().matcher(squashed).matches())
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static Map.Entry<Column.Kind, Pattern> entry(Column.Kind kind, String names) {
    return Map.entry(kind, Pattern.compile(names));
  }

  private static Pattern anyWord(String words) {
    return Pattern.compile("(^| )(" + words + ")( |$)");
  }
}
