package org.safecharge.files.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.TextLines;
import org.safecharge.model.BadInputException;

/** Streams one sheet of an .xlsx workbook as lines with tabs between the cells. */
final class WorkbookLines implements Closeable {
  private static final int SIGNATURE_BYTES = 8;

  /** What a spreadsheet shows; further digits are the noise of binary arithmetic. */
  private static final MathContext SHOWN_DIGITS = new MathContext(15);

  private static final Pattern BREAKS = Pattern.compile("[\\t\\r\\n]+");

  private final Path file;
  private final ReadableWorkbook workbook;
  private final List<String> warnings = new ArrayList<>();
  private Iterator<Row> rows = Collections.emptyIterator();
  private int rowNumber;

  private WorkbookLines(Path file, ReadableWorkbook workbook) {
    this.file = file;
    this.workbook = workbook;
  }

  /** Goes by the first bytes, not by the name. A pipe is left unread, and taken for text. */
  static boolean isWorkbook(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = Arrays.copyOf(in.readNBytes(SIGNATURE_BYTES), SIGNATURE_BYTES);
      if (ReadableWorkbook.isOLE2Header(head)) {
        throw new BadInputException(
            file
                + ": this is an old .xls workbook, or one with a password; save it as plain .xlsx or as CSV");
      }
      return ReadableWorkbook.isOOXMLZipHeader(head);
    }
  }

  static WorkbookLines open(Path file) {
    return parsing(
        file,
        () -> {
          WorkbookLimits.check(file);
          return new WorkbookLines(file, new ReadableWorkbook(file.toFile()));
        });
  }

  /** Opens the sheet of this name or number, or else the only one that holds a table. */
  void select(@Nullable String wanted) {
    List<Sheet> sheets = workbook.getSheets().toList();
    rows =
        parsing(
            file,
            () ->
                (wanted == null ? onlyTable(sheets) : named(sheets, wanted))
                    .openStream()
                    .iterator());
  }

  /** Null after the last. */
  @Nullable String next() {
    if (!parsing(file, rows::hasNext)) {
      return null;
    }
    Row row = rows.next();
    rowNumber = Math.max(rowNumber + 1, row.getRowNum());
    String line = String.join("\t", cells(row)).stripTrailing();
    if (line.length() > TextLines.MAX_LINE_LENGTH) {
      throw place()
          .error(
              "the row is longer than the limit of " + TextLines.MAX_LINE_LENGTH + " characters");
    }
    return line;
  }

  SourceLocation place() {
    return new SourceLocation(file.toString(), rowNumber);
  }

  List<String> warnings() {
    return warnings;
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }

  private Sheet named(List<Sheet> sheets, String wanted) {
    return sheets.stream()
        .filter(sheet -> wanted.equalsIgnoreCase(sheet.getName()))
        .findFirst()
        .or(
            () ->
                sheets.stream()
                    .filter(sheet -> wanted.equals(Integer.toString(sheet.getIndex() + 1)))
                    .findFirst())
        .orElseThrow(
            () ->
                new BadInputException(
                    file
                        + ": there is no sheet "
                        + Spelling.quote(wanted)
                        + Spelling.suggest(wanted, sheets.stream().map(Sheet::getName).toList())));
  }

  private Sheet onlyTable(List<Sheet> sheets) throws IOException {
    if (sheets.size() == 1) {
      return sheets.get(0);
    }
    List<Sheet> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      try (Stream<Row> first = sheet.openStream().limit(2L * TableReader.MAX_TITLE_ROWS)) {
        if (first.anyMatch(
            row -> cells(row).stream().filter(Numerals::startsAsNumber).count() >= 2)) {
          tables.add(sheet);
        }
      }
    }
    if (tables.size() > 1) {
      throw new BadInputException(
          file
              + ": the sheets "
              + tables.stream()
                  .map(sheet -> Spelling.quote(sheet.getName()))
                  .collect(Collectors.joining(", "))
              + " all hold numbers; choose one with --sheet");
    }
    Sheet chosen = tables.isEmpty() ? sheets.get(0) : tables.get(0);
    warnings.add(
        "only the sheet "
            + Spelling.quote(chosen.getName())
            + " was read, since no other holds rows of numbers");
    return chosen;
  }

  private static List<String> cells(Row row) {
    return row.stream().map(WorkbookLines::text).toList();
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return digits(number);
    }
    String text =
        value != null ? value.toString() : cell.getFormula() == null ? "" : "=" + cell.getFormula();
    return Document.withPlainSpaces(BREAKS.matcher(text).replaceAll(" ")).replace('"', '”');
  }

  private static String digits(BigDecimal number) {
    BigDecimal shown = number.round(SHOWN_DIGITS).stripTrailingZeros();
    if (Math.abs(shown.scale()) > 2 * SHOWN_DIGITS.getPrecision()) {
      return shown.toString();
    }
    // A fourth decimal keeps 1.234 from being mistaken for 1234.
    return shown.toPlainString() + (shown.scale() == 3 ? "0" : "");
  }

  /** The library reports damage through exceptions of many kinds. */
  private static <T> T parsing(Path file, Callable<T> step) {
    try {
      return step.call();
    } catch (BadInputException e) {
      throw e;
    } catch (Exception | OutOfMemoryError e) {
      throw new BadInputException(
          file
              + ": this is no .xlsx workbook, or it is damaged or too large; save it again as .xlsx or as CSV",
          e);
    }
  }
}
