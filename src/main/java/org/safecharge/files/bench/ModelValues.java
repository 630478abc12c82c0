package org.safecharge.files.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Value;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Lobe;

/**
 * The keys of one {@code model} section. A charger's own are laid over the bench's, so neither has
 * to be complete.
 */
public record ModelValues(Map<String, Double> numbers, List<Lobe> shoulders) {
  public static final ModelValues DEFAULTS =
      new ModelValues(
          Map.of(
              "sector",
              360.0,
              "leakage",
              0.0,
              "keepOut",
              0.0,
              "emrPerPower",
              1.0,
              "utilityPerPower",
              1.0),
          List.of());

  private static final List<String> BENCH_WIDE_KEYS = List.of("emrPerPower", "utilityPerPower");
  private static final List<String> KEYS =
      List.of(
          "alpha",
          "beta",
          "range",
          "sector",
          "leakage",
          "keepOut",
          "shoulders",
          "emrPerPower",
          "utilityPerPower");
  private static final int MAX_SHOULDERS = 64;
  private static final double MAX_PEAK_MW = 1e100;

  public ModelValues overlaidBy(Value section) {
    Fields fields = section.fields("the model", KEYS);
    Map<String, Double> merged = new HashMap<>(numbers);
    for (String key : KEYS) {
      if (!key.equals("shoulders")) {
        fields.optional(key).ifPresent(value -> merged.put(key, read(key, value)));
      }
    }
    return new ModelValues(
        merged, fields.optional("shoulders").map(ModelValues::readShoulders).orElse(shoulders));
  }

  ModelValues overlaidByCharger(Value section) {
    for (String key : BENCH_WIDE_KEYS) {
      Optional<Value> value = section.peek(key);
      if (value.isPresent() && read(key, value.get()) != get(key)) {
        throw value
            .get()
            .error(key + " is the same for every charger; set it in the bench's model");
      }
    }
    return overlaidBy(section);
  }

  double get(String key) {
    return Objects.requireNonNull(numbers.get(key));
  }

  public ChargerModel complete(String chargerId, SourceLocation place) {
    for (String key : List.of("alpha", "beta", "range")) {
      if (!numbers.containsKey(key)) {
        throw place.error(
            "charger "
                + chargerId
                + " has no "
                + key
                + "; give it in the bench's model or the charger's own");
      }
    }
    ChargerModel model =
        new ChargerModel(
            get("alpha"),
            get("beta"),
            get("range"),
            get("sector"),
            get("leakage"),
            get("keepOut"),
            shoulders);
    if (model.onAxisMw(0) > MAX_PEAK_MW) {
      throw place.error(
          "the beta of charger " + chargerId + " is so small that its power has no usable bound");
    }
    return model;
  }

  private static double read(String key, Value value) {
    return switch (key) {
      case "beta", "range" -> value.number(Quantities::metres, Range.POSITIVE);
      case "keepOut" -> value.number(Quantities::metres, Range.NOT_NEGATIVE);
      case "sector" -> value.number(Quantities::degrees, Range.SECTOR);
      case "leakage" -> value.number(Quantities::fraction, Range.FRACTION);
      default -> value.number(Quantities::number, Range.POSITIVE);
    };
  }

  private static List<Lobe> readShoulders(Value list) {
    return list.items(MAX_SHOULDERS).stream()
        .map(item -> item.fields("a shoulder", List.of("sector", "share")))
        .map(
            shoulder ->
                new Lobe(
                    read("sector", shoulder.required("sector")),
                    shoulder.required("share").number(Quantities::fraction, Range.FRACTION)))
        .toList();
  }
}
