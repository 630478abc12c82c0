package org.safecharge.report;

import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.model.Censoring;

/**
 * Writes a CSV file. Each row ends by saying whether it is simulated, since rows are often copied
 * elsewhere on their own.
 */
public final class Csv implements Closeable {
  /**
   * Where a cell could start, in spreadsheets that split at semicolons or tabs too, with a formula.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\t\r\n])(?=[\\s\"]*+[=+@-])");

  private final CsvGenerator out;
  private final boolean simulated;

  public Csv(OutputStream stream, String columns, boolean simulated) throws IOException {
    this.out =
        new CsvFactory()
            .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
            .createGenerator(stream);
    this.simulated = simulated;
    write(Arrays.asList(columns.split(",", -1)), "simulated");
  }

  /** Null is an empty cell. */
  public void row(@Nullable Object... cells) {
    try {
      write(Arrays.asList(cells), simulated);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /** A bound is written as one, so that no reader can take it for a value. */
  private static String reading(double value, Censoring censoring) {
    return switch (censoring) {
      case EXACT -> number(value);
      case AT_MOST -> "<" + number(value);
      case AT_LEAST -> value == 0 ? "over" : ">" + number(value);
      case UNKNOWN -> "out of range";
    };
  }

  private void write(List<? extends @Nullable Object> cells, Object last) throws IOException {
    out.writeStartArray();
    for (Object cell : cells) {
      out.writeString(text(cell));
    }
    out.writeString(text(last));
    out.writeEndArray();
  }

  private static String text(@Nullable Object cell) {
    if (cell == null) {
      return "";
    } else if (cell instanceof Double value) {
      return number(value);
    } else if (cell instanceof Observation observed) {
      return reading(observed.value(), observed.censoring());
    } else if (cell instanceof Enum<?> word) {
      return word.name().toLowerCase(Locale.ROOT);
    }
    return cell instanceof String text ? FORMULA.matcher(text).replaceAll("$1'") : cell.toString();
  }

  /** With every digit, so that a file read back gives the same verdict. */
  private static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
