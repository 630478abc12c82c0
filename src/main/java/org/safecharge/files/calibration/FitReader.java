package org.safecharge.files.calibration;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.BetaSource;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Falloff;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Outlier;
import org.safecharge.calibration.Sample;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.Censoring;
import org.safecharge.model.Lobe;

/** Reads and checks one charger's fit in a calibration file. */
final class FitReader {
  private static final int MAX_ITEMS = 1000;
  private static final List<String> KEYS =
      List.of(
          "charger",
          "heading",
          "anglesFrom",
          "alpha",
          "alphaInterval",
          "beta",
          "betaInterval",
          "betaSource",
          "rmseDb",
          "samples",
          "bounds",
          "nearest",
          "farthest",
          "warnings",
          "outliers",
          "beam",
          "survey",
          "envelope");

  private final Fields fields;
  private final String id;

  FitReader(Value item, Ids ids) {
    fields = item.fields("a fit", KEYS);
    id = ids.add(fields.required("charger"));
  }

  String id() {
    return id;
  }

  Optional<SavedCalibration.Heading> heading() {
    if (fields.optional("heading").isEmpty() && fields.optional("anglesFrom").isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new SavedCalibration.Heading(
            number(fields, "heading", Range.ANY), number(fields, "anglesFrom", Range.ANY)));
  }

  ChargerFit fit() {
    double alpha = number(fields, "alpha", Range.NOT_NEGATIVE);
    // The envelope comes last, so a file that was cut short loses it first.
    Optional<Value> envelope =
        alpha > 0 ? Optional.of(fields.required("envelope")) : fields.optional("envelope");
    return new ChargerFit(
        alpha,
        optionalNumber(fields, "beta", Range.POSITIVE),
        interval(fields, "alphaInterval"),
        interval(fields, "betaInterval"),
        word(fields.required("betaSource"), BetaSource.class),
        number(fields, "rmseDb", Range.NOT_NEGATIVE),
        count(fields, "samples"),
        count(fields, "bounds"),
        number(fields, "nearest", Range.NOT_NEGATIVE),
        number(fields, "farthest", Range.NOT_NEGATIVE),
        fields.optional("beam").map(FitReader::beam).orElse(null),
        fields.items("outliers", MAX_ITEMS).stream().map(this::outlier).toList(),
        envelope.map(FitReader::envelope).orElse(null),
        warnings(fields),
        fields.optional("survey").map(SurveyReader::read).orElse(null));
  }

  static EmrPerPowerFit emrPerPower(Value section) {
    Fields ratio =
        section.fields("emrPerPower", List.of("value", "interval", "rmseDb", "pairs", "warnings"));
    double value = number(ratio, "value", Range.POSITIVE);
    Interval interval = interval(ratio, "interval");
    if (interval != null && !interval.contains(value)) {
      throw ratio.required("value").mustBe("within its interval");
    }
    return new EmrPerPowerFit(
        value,
        interval,
        number(ratio, "rmseDb", Range.NOT_NEGATIVE),
        count(ratio, "pairs"),
        warnings(ratio));
  }

  static double number(Fields owner, String key, Range range) {
    return owner.required(key).number(Quantities::number, range);
  }

  static <E extends Enum<E>> E word(Value value, Class<E> kind) {
    List<E> choices = List.of(kind.getEnumConstants());
    List<String> spellings = choices.stream().map(Spelling::of).toList();
    return choices.get(spellings.indexOf(value.oneOf(value.name(), spellings)));
  }

  private Outlier outlier(Value item) {
    Fields outlier =
        item.fields("an outlier", List.of("distance", "angle", "value", "bound", "residualDb"));
    return new Outlier(
        new Sample(
            id,
            number(outlier, "distance", Range.NOT_NEGATIVE),
            optionalNumber(outlier, "angle", Range.ANY),
            number(outlier, "value", Range.ANY),
            bound(outlier)),
        number(outlier, "residualDb", Range.ANY));
  }

  private static Beam beam(Value section) {
    Fields beam =
        section.fields("a beam", List.of("headingError", "sector", "leakage", "lobes", "pattern"));
    Double sectorDeg = optionalNumber(beam, "sector", Range.SECTOR);
    return new Beam(
        optionalNumber(beam, "headingError", Range.ANY),
        sectorDeg,
        optionalNumber(beam, "leakage", Range.NOT_NEGATIVE),
        lobes(
            sectorDeg == null
                ? beam.items("lobes", MAX_ITEMS)
                : beam.required("lobes").oneOrMore(MAX_ITEMS)),
        beam.items("pattern", MAX_ITEMS).stream()
            .map(item -> item.fields("a direction", List.of("angle", "gainDb", "bound")))
            .map(
                gain ->
                    new Beam.Gain(
                        number(gain, "angle", Range.ANY),
                        number(gain, "gainDb", Range.ANY),
                        bound(gain)))
            .toList());
  }

  private static Envelope envelope(Value section) {
    Fields envelope =
        section.fields("an envelope", List.of("trusted", "turn", "echo", "curves", "lobes"));
    List<Lobe> lobes = lobes(envelope.required("lobes").oneOrMore(MAX_ITEMS));
    if (lobes.stream().noneMatch(lobe -> lobe.sectorDeg() == 360)) {
      throw envelope
          .required("lobes")
          .error("an envelope needs a lobe of 360 degrees; the file may be cut short");
    }
    return new Envelope(
        envelope.required("trusted").flag(),
        number(envelope, "turn", Range.ANY),
        envelope.required("curves").oneOrMore(MAX_ITEMS).stream()
            .map(item -> item.fields("a curve", List.of("alpha", "beta")))
            .map(
                curve ->
                    new Falloff(
                        number(curve, "alpha", Range.POSITIVE),
                        number(curve, "beta", Range.POSITIVE)))
            .toList(),
        lobes,
        envelope.number("echo", Quantities::number, Range.NOT_NEGATIVE).orElse(0));
  }

  private static List<Lobe> lobes(List<Value> items) {
    return items.stream()
        .map(item -> item.fields("a lobe", List.of("sector", "share")))
        .map(
            lobe ->
                new Lobe(
                    number(lobe, "sector", Range.SECTOR), number(lobe, "share", Range.FRACTION)))
        .toList();
  }

  private static @Nullable Interval interval(Fields owner, String key) {
    if (owner.optional(key).isEmpty()) {
      return null;
    }
    List<Double> ends =
        owner.items(key, 2).stream().map(end -> end.as(Quantities::number)).toList();
    if (ends.size() != 2 || ends.get(0) < 0 || ends.get(0) > ends.get(1)) {
      throw owner.required(key).error(key + " must be [low, high], with neither below 0");
    }
    return new Interval(ends.get(0), ends.get(1));
  }

  private static Censoring bound(Fields owner) {
    return owner
        .optional("bound")
        .map(value -> word(value, Censoring.class))
        .orElse(Censoring.EXACT);
  }

  private static @Nullable Double optionalNumber(Fields owner, String key, Range range) {
    return owner.optional(key).isPresent() ? number(owner, key, range) : null;
  }

  private static int count(Fields owner, String key) {
    return owner.required(key).whole(0, Integer.MAX_VALUE);
  }

  private static List<String> warnings(Fields owner) {
    return owner.items("warnings", MAX_ITEMS).stream().map(Value::text).toList();
  }
}
