package org.safecharge.files.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Units;

/** Converts the numbers of a column by their own unit, or else by the column's. */
public final class ColumnUnit {
  private static final int MAX_SPELLINGS = 100;

  private final Dimension dimension;
  private final String unit;
  private final @Nullable Double antennaGainDbi;
  private final Map<String, DoubleUnaryOperator> converters;

  /** {@code unit} is empty when every cell must bring its own. */
  public ColumnUnit(Dimension dimension, String unit) {
    this(dimension, unit, null, new HashMap<>());
  }

  private ColumnUnit(
      Dimension dimension,
      String unit,
      @Nullable Double antennaGainDbi,
      Map<String, DoubleUnaryOperator> converters) {
    this.converters = converters;
    this.dimension = dimension;
    this.unit = unit;
    this.antennaGainDbi = antennaGainDbi;
  }

  /**
   * For readings whose unit the file gives at {@code place}, or else the options.
   *
   * @param amongOthers whether the options' unit may be meant for another column
   */
  public static ColumnUnit ofReadings(
      Dimension dimension,
      String inFile,
      TableOptions options,
      SourceLocation place,
      boolean amongOthers) {
    String given = Objects.requireNonNullElse(options.unit(), "");
    if (!given.isEmpty() && !Dimension.POWER.has(given) && !Dimension.EMR.has(given)) {
      throw new BadInputException(
          "--unit: " + Spelling.quote(given) + " is no unit of EMR or power");
    }
    if (!agree(inFile, given) && !amongOthers) {
      throw place.error(
          "the file gives the unit "
              + Spelling.quote(inFile)
              + ", but --unit says "
              + Spelling.quote(given));
    }
    ColumnUnit readings =
        new ColumnUnit(
            dimension,
            inFile.isEmpty() ? given : inFile,
            options.antennaGainDbi(),
            new HashMap<>());
    try {
      if (!readings.unit.isEmpty()) {
        readings.converters.put(readings.unit, readings.converter(readings.unit));
      }
    } catch (BadInputException e) {
      throw new BadInputException(place + ": " + e.getMessage(), e);
    }
    return readings;
  }

  /** False only for two known units that differ. */
  public static boolean agree(String first, String second) {
    return first.equals(second)
        || !Dimension.isUnit(first)
        || !Dimension.isUnit(second)
        || Arrays.stream(Dimension.values())
            .filter(dimension -> dimension.has(first) && dimension.has(second))
            .anyMatch(
                dimension -> {
                  double ratio =
                      dimension.converter(first).orElseThrow().applyAsDouble(2)
                          / dimension.converter(second).orElseThrow().applyAsDouble(2);
                  return Math.abs(ratio - 1) < 1e-9;
                });
  }

  ColumnUnit with(String otherUnit) {
    return new ColumnUnit(dimension, otherUnit, antennaGainDbi, converters);
  }

  public double convert(Numerals.Amount amount) {
    if (converters.size() > MAX_SPELLINGS) {
      converters.clear();
    }
    double value =
        converters
            .computeIfAbsent(amount.unit().isEmpty() ? unit : amount.unit(), this::converter)
            .applyAsDouble(amount.value());
    if (!(Math.abs(value) <= Range.MAX_MAGNITUDE)) {
      throw new BadInputException("the value is larger than the limit of 1e15");
    }
    return value;
  }

  public double read(TableRow row, Column column, Numerals numerals) {
    return row.parse(
        column.index(), column.title(), text -> convert(numerals.read(text, row.place())));
  }

  private DoubleUnaryOperator converter(String name) {
    Optional<DoubleUnaryOperator> direct = dimension.converter(name);
    if (direct.isPresent()) {
      return direct.get();
    }
    Optional<DoubleUnaryOperator> power = Dimension.POWER.converter(name);
    if (dimension == Dimension.EMR && power.isPresent()) {
      if (antennaGainDbi == null) {
        throw new BadInputException(
            name
                + " is a unit of received power, and EMR follows from it only for a known antenna; give the antenna's"
                + " gain with --antenna-gain, or readings in "
                + dimension.examples());
      }
      double gainDbi = antennaGainDbi;
      return power.get().andThen(powerMw -> Units.emrFromAntenna(powerMw, gainDbi));
    }
    boolean reading = dimension == Dimension.EMR || dimension == Dimension.POWER;
    throw new BadInputException(
        name.isEmpty()
            ? "no unit is given; add "
                + dimension.examples()
                + " in brackets to the column's title"
                + (reading ? ", or give it with --unit" : "")
            : "the unit " + Spelling.quote(name) + " is unknown here; use " + dimension.examples());
  }
}
