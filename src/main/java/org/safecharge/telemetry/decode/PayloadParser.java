package org.safecharge.telemetry.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Censoring;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.Units;

/**
 * Reads one node's or meter's value out of a message. A bad position, sequence number or time costs
 * only that field, since the reading may be the one that should switch the bench off.
 */
final class PayloadParser {
  /** A megawatt per cm², in µW/cm². Anything higher is an overload code, such as SCPI's 9.9E37. */
  private static final double MAX_EMR = 1e12;

  private static final String NUMBER = "[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+";
  private static final Pattern DECIMAL = Pattern.compile(NUMBER);

  /** As C, Java, Microsoft's C library and Arduino print it. */
  private static final String INFINITE = "(?i:\\+?(?:inf(?:inity)?|1\\.#inf0*|ovf)|∞)";

  private static final Pattern INFINITY = Pattern.compile(INFINITE);

  /** A number before a unit or a separator, but not the start of a date or an address. */
  private static final Pattern LEADING_NUMBER =
      Pattern.compile(
          "(?s)(>=?|≥)? *+(" + INFINITE + "\\b|" + NUMBER + ")(?![-./\\d]) *+(\\p{L}[^,;\"]*+)?.*");

  private static final Pattern UNIT_NAME = Pattern.compile("(?i)(?!nan$)\\p{L}.*");

  private final MessageFields message;
  private final MqttSettings.Mapping mapping;
  private final boolean fromMeter;
  private final boolean isMapped;

  private PayloadParser(MessageFields message, MqttSettings.Mapping mapping, boolean isMapped) {
    this.message = message;
    this.mapping = mapping;
    this.fromMeter = mapping.kind() == Reading.Kind.METER_EMR;
    this.isMapped = isMapped;
  }

  static PayloadParser mapped(MessageFields message, MqttSettings.Mapping mapping) {
    return new PayloadParser(message, mapping, true);
  }

  /** For one of the standard topics. */
  static PayloadParser standard(MessageFields message, Topics.Source source) {
    MqttSettings.Mapping layout =
        new MqttSettings.Mapping(
            "", source.kind(), source.id(), null, 1, null, "/unit", "/seq", "/ts", Map.of());
    return new PayloadParser(message, layout, false);
  }

  Topics.Source source() {
    return new Topics.Source(mapping.kind(), mapping.sourceId());
  }

  /** True only if a {@code when} field is there and has another value. */
  boolean isForAnotherSource() {
    return mapping.when().entrySet().stream()
        .anyMatch(
            wanted -> {
              List<MessageFields.Field> given = message.at(wanted.getKey());
              return !given.isEmpty()
                  && given.stream().noneMatch(field -> matches(field, wanted.getValue()));
            });
  }

  private boolean matches(MessageFields.Field field, String wanted) {
    // A broken message may end in the middle of this field.
    return (message.fault() == null ? wanted.equals(field.text()) : wanted.startsWith(field.text()))
        || (!field.quoted()
            && field.text().contains(".")
            && decimal(field.text()) == decimal(wanted));
  }

  /** The first field that a mapping needs and the message lacks. */
  Optional<String> missingField() {
    if (!isMapped) {
      return Optional.empty();
    }
    return Stream.concat(
            mapping.when().keySet().stream(),
            Stream.of(valuePointer()).filter(pointer -> ranges().isEmpty()))
        .filter(pointer -> message.at(pointer).isEmpty())
        .findFirst();
  }

  /** Whether the sender wrote null for the value, as many do for a failed measurement. */
  boolean hasNullValue() {
    return message.has(valuePointer()) && message.at(valuePointer()).isEmpty();
  }

  boolean repeatsMeterValue() {
    return fromMeter && message.at(valuePointer()).size() > 1;
  }

  String timeText() {
    return message.textAt(mapping.timeField());
  }

  Payload parse() throws UnusableMessageException {
    Censoring censoring = censoring();
    double value = Double.NaN;
    for (MessageFields.Field field : message.at(valuePointer())) {
      if (fromMeter || isMapped || !field.quoted()) {
        value = higher(value, number(field.text().trim()) * mapping.scale());
      }
    }
    boolean needsNoValue =
        censoring == Censoring.UNKNOWN || (fromMeter && censoring == Censoring.AT_LEAST);
    if (needsNoValue && Double.isNaN(value)) {
      return payload(0, censoring);
    }
    double converted = inDefaultUnit(value);
    if (fromMeter && converted > MAX_EMR) {
      return payload(Reading.OVERFLOW, Censoring.AT_LEAST);
    }
    if (!Double.isFinite(converted) || value == Double.NEGATIVE_INFINITY) {
      throw new UnusableMessageException("the value is missing or not a finite number");
    }
    if (converted < 0) {
      throw new UnusableMessageException("the value is negative");
    }
    return payload(Math.abs(converted), censoring);
  }

  /**
   * The highest value that a rejected meter message may hold. It is good only for tripping the
   * bench.
   */
  Optional<Payload> salvage() {
    boolean overRange = ranges(message.inBatchAt("/range")).contains("over");
    double highest = overRange ? 0 : Double.NaN;
    List<String> units = texts(message.inBatchAt(mapping.unitField()));
    List<MessageFields.Field> values = new ArrayList<>(message.inBatchAt(valuePointer()));
    if (mapping.field() == null) {
      values.addAll(message.inBatchAt(""));
    }
    for (MessageFields.Field field : values) {
      Matcher parts = LEADING_NUMBER.matcher(field.text().trim());
      if (parts.matches()) {
        overRange |= parts.group(1) != null;
        double value = number(parts.group(2)) * mapping.scale();
        highest = higher(highest, salvagedEmr(value, parts.group(3), units));
      }
    }
    if (highest > MAX_EMR) {
      return Optional.of(new Payload(Reading.OVERFLOW, Censoring.AT_LEAST, position(), null, null));
    }
    Censoring censoring = overRange ? Censoring.AT_LEAST : Censoring.EXACT;
    return highest >= 0
        ? Optional.of(new Payload(Math.abs(highest), censoring, position(), null, null))
        : Optional.empty();
  }

  /** NaN if the sender names a unit that is no meter's. A damaged unit counts as the default. */
  private double salvagedEmr(double value, @Nullable String suffix, List<String> unitFields) {
    List<String> units = suffix == null ? unitFields : List.of(suffix);
    double highest = Double.NaN;
    for (String unit : units) {
      highest = higher(highest, convert(value, unit).orElse(Double.NaN));
    }
    boolean namesAUnit =
        message.fault() == null
            && units.stream().anyMatch(unit -> UNIT_NAME.matcher(unit).matches());
    // In a broken message, a unit found at another level may belong to something else.
    boolean unitIsCertain = suffix != null || message.has(mapping.unitField());
    if (!unitIsCertain || (Double.isNaN(highest) && (!namesAUnit || Double.isInfinite(value)))) {
      String unit = Objects.requireNonNullElse(mapping.unit(), defaultUnit());
      return higher(highest, convert(value, unit).orElse(value));
    }
    return highest;
  }

  private String valuePointer() {
    return Objects.requireNonNullElseGet(mapping.field(), () -> message.isBare() ? "" : "/value");
  }

  private static List<String> texts(List<MessageFields.Field> fields) {
    return fields.stream().map(MessageFields.Field::text).distinct().toList();
  }

  /** A mapped meter that uses the standard {@code value} may use {@code range} too. */
  private List<String> ranges() {
    return ranges(message.at("/range"));
  }

  private List<String> ranges(List<MessageFields.Field> fields) {
    if (isMapped && !(fromMeter && Set.of("", "/value").contains(valuePointer()))) {
      return List.of();
    }
    return fields.stream().map(field -> field.text().trim().toLowerCase(Locale.ROOT)).toList();
  }

  private Censoring censoring() throws UnusableMessageException {
    List<String> ranges = ranges();
    if (ranges.contains("over")) {
      return Censoring.AT_LEAST;
    } else if (ranges.contains("out")) {
      return Censoring.UNKNOWN;
    } else if (ranges.contains("under")) {
      return Censoring.AT_MOST;
    } else if (ranges.isEmpty() || fromMeter) {
      return Censoring.EXACT;
    }
    throw new UnusableMessageException(
        "range must be under, over or out, but is " + MessageFields.quote(ranges.get(0)));
  }

  /** If the unit is given twice, the one that makes the value higher counts. */
  private double inDefaultUnit(double value) throws UnusableMessageException {
    List<String> units = texts(message.at(mapping.unitField()));
    if (units.isEmpty()) {
      String unit = mapping.unit();
      if (unit == null && isMapped && mapping.unitField() != null) {
        throw new UnusableMessageException("the message has no unit at " + mapping.unitField());
      }
      units = List.of(unit == null ? defaultUnit() : unit);
    }
    double highest = Double.NaN;
    for (String unit : units) {
      OptionalDouble converted = convert(value, unit);
      if (converted.isEmpty()) {
        throw new UnusableMessageException("unknown unit " + MessageFields.quote(unit));
      }
      highest = higher(highest, converted.getAsDouble());
    }
    return highest;
  }

  private OptionalDouble convert(double value, String unit) {
    if (unit.equals(defaultUnit())) {
      return OptionalDouble.of(value);
    }
    return fromMeter ? Units.toEmr(value, unit) : Units.toPowerMw(value, unit);
  }

  private String defaultUnit() {
    return fromMeter ? "uW/cm2" : "mW";
  }

  private Payload payload(double value, Censoring censoring) {
    return new Payload(value, censoring, position(), seq(), Timestamps.parse(timeText()));
  }

  private @Nullable Point position() {
    if (isMapped) {
      return null;
    }
    double x = decimal(message.textAt("/x"));
    double y = decimal(message.textAt("/y"));
    return Double.isFinite(x) && Double.isFinite(y) ? new Point(x, y) : null;
  }

  private @Nullable Long seq() {
    String text = message.textAt(mapping.seqField());
    try {
      return text.isEmpty() ? null : Long.valueOf(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** Unlike {@link Math#max}, this ignores NaN. */
  private static double higher(double a, double b) {
    return Double.isNaN(a) || b > a ? b : a;
  }

  private static double number(String text) {
    double value = decimal(text);
    return Double.isNaN(value) && INFINITY.matcher(text).matches()
        ? Double.POSITIVE_INFINITY
        : value;
  }

  /** NaN unless the text is a plain decimal number. */
  static double decimal(String text) {
    return !text.isEmpty() && DECIMAL.matcher(text).matches()
        ? Double.parseDouble(text)
        : Double.NaN;
  }
}
