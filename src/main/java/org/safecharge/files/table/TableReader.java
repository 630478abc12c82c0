package org.safecharge.files.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.TextFile;
import org.safecharge.files.document.TextLines;
import org.safecharge.model.BadInputException;

/**
 * Streams the rows of a table as people and spreadsheets save it. Every CSV file and workbook comes
 * in here.
 */
public final class TableReader {
  private static final int MAX_MIB = 256;
  static final int MAX_TITLE_ROWS = 200;
  private static final int MAX_TITLES_TRIED = 20;
  private static final int MIN_TITLES_OF_A_HEADER = 3;
  private static final int MAX_COLUMNS = 2_000;
  private static final int MAX_LINES_OF_A_CELL = 100;

  private static final Pattern RULER = Pattern.compile("```.*|(?=.*---)[-|:+ ]+");
  private static final Pattern NUMBERS = Pattern.compile("\\d\"?[,;\t] ?\"?[-<>]?\\d");

  private record Line(SourceLocation place, String text) {}

  /** Gives a text file's or a sheet's lines, and null after the last. */
  private interface LineSource {
    @Nullable String next() throws IOException;
  }

  private final LineSource lines;
  private final Supplier<SourceLocation> lastPlace;
  private final List<String> sourceWarnings;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final List<String> titles = new ArrayList<>();
  private final LineTally remarks = new LineTally();
  private Separator separator = Separator.COMMA;
  private List<String> header = List.of();

  private TableReader(
      LineSource lines, Supplier<SourceLocation> lastPlace, List<String> sourceWarnings) {
    this.lines = lines;
    this.lastPlace = lastPlace;
    this.sourceWarnings = sourceWarnings;
  }

  public static <T> T read(Path file, TableOptions options, Function<TableReader, T> reading) {
    try {
      if (WorkbookLines.isWorkbook(file)) {
        try (WorkbookLines sheet = WorkbookLines.open(file)) {
          sheet.select(options.sheet());
          return reading.apply(
              new TableReader(sheet::next, sheet::place, sheet.warnings()).start(file));
        }
      }
      try (TextLines text = TextLines.open(file, MAX_MIB)) {
        if (options.sheet() != null) {
          throw new BadInputException(file + ": --sheet is for workbooks, and this is a text file");
        }
        return reading.apply(new TableReader(text::next, text::place, List.of()).start(file));
      }
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    } catch (UncheckedIOException e) {
      throw TextFile.unreadable(file, e.getCause() == null ? new IOException(e) : e.getCause());
    }
  }

  private TableReader start(Path file) throws IOException {
    while (ahead.size() <= MAX_TITLE_ROWS) {
      Line line = nextLine();
      if (line == null) {
        break;
      }
      ahead.add(line);
    }
    if (ahead.isEmpty()) {
      throw new BadInputException(file + ": the file is empty");
    }
    return this;
  }

  /** Moves past the first row that is a header under some separator. If none is, nothing moves. */
  public Optional<TableRow> findHeader(Predicate<List<String>> isHeader) {
    int above = 0;
    for (Line line : ahead) {
      for (Separator candidate : Separator.values()) {
        // NumPy and gnuplot write the header as a comment.
        List<String> cells = candidate.split(line.text().replaceFirst("^# +", ""));
        if (cells.size() <= MAX_COLUMNS && isHeader.test(cells)) {
          separator = candidate;
          header = cells;
          takeTitles(above);
          return Optional.of(new TableRow(ahead.remove().place(), cells));
        }
      }
      above++;
    }
    return Optional.empty();
  }

  /**
   * The complaint when no header was found, at the line that comes nearest to being one.
   *
   * @param lacks what an instrument's own file would have to add
   */
  public BadInputException noHeader(String needed, String lacks) {
    Line nearest = ahead.element();
    long mostKnown = 0;
    for (Line line : ahead) {
      for (Separator candidate : List.of(Separator.TAB, Separator.SEMICOLON, Separator.COMMA)) {
        List<String> cells = candidate.split(line.text());
        List<Column> columns =
            cells.stream().limit(MAX_TITLES_TRIED).map(cell -> ColumnTitles.read(0, cell)).toList();
        Optional<InstrumentExport> export = InstrumentExport.ofTitles(columns);
        if (export.isPresent()) {
          return export.get().error(line.place(), lacks);
        }
        long known =
            columns.stream().filter(column -> column.kind() != Column.Kind.UNKNOWN).count();
        if (known > mostKnown && cells.stream().noneMatch(Numerals::startsAsNumber)) {
          nearest = line;
          mostKnown = known;
        }
      }
    }
    Optional<InstrumentExport> export =
        InstrumentExport.ofLines(ahead.stream().map(Line::text).toList());
    return export.isPresent() && mostKnown < MIN_TITLES_OF_A_HEADER
        ? export.get().error(nearest.place(), lacks)
        : nearest
            .place()
            .error(
                needed
                    + "; this line has "
                    + Spelling.quote(nearest.text())
                    + ". Name a column of another title with --column ROLE=TITLE");
  }

  /** The first rows under the header, which stay to be read. */
  List<TableRow> peek() {
    return ahead.stream()
        .map(line -> new TableRow(line.place(), separator.split(line.text())))
        .filter(row -> row.width() > 1 && row.width() <= MAX_COLUMNS && !row.cells().equals(header))
        .toList();
  }

  /** Takes the row under the header if it passes the test, as a row of units does. */
  Optional<TableRow> nextIf(Predicate<List<String>> test) {
    Line line = ahead.peek();
    return line != null && test.test(separator.split(line.text()))
        ? Optional.of(new TableRow(ahead.remove().place(), separator.split(line.text())))
        : Optional.empty();
  }

  /** The next row with data; null after the last. */
  public @Nullable TableRow next() {
    for (Line line = take(); line != null; line = take()) {
      TableRow row = new TableRow(line.place(), separator.split(line.text()));
      if (row.width() == 0 || row.cells().equals(header)) {
        continue;
      }
      if (isRemark(line.text(), row)) {
        remarks.add(line.place());
        continue;
      }
      requireAligned(row);
      return row;
    }
    return null;
  }

  /** The lines above the header. */
  public List<String> titles() {
    return List.copyOf(titles);
  }

  public Separator separator() {
    return separator;
  }

  public List<String> warnings() {
    return Stream.concat(
            sourceWarnings.stream(), remarks.warning("taken for a remark and skipped").stream())
        .toList();
  }

  private void takeTitles(int count) {
    for (int i = 0; i < count; i++) {
      Line line = ahead.remove();
      TableRow row = new TableRow(line.place(), separator.split(line.text()));
      if (row.cells().stream().filter(Numerals::isNumber).count() >= Math.max(2, header.size())) {
        throw line.place()
            .error("this row of numbers stands above the header; move the header to the top");
      }
      titles.add(line.text());
    }
  }

  private static boolean isRemark(String text, TableRow row) {
    return text.startsWith("# ")
        || (row.width() == 1
            && !Numerals.startsAsNumber(text)
            && !NUMBERS.matcher(text).find()
            && !ReadingCell.isMark(row.cell(0)));
  }

  private void requireAligned(TableRow row) {
    boolean shifted =
        switch (separator) {
          case COMMA -> row.width() > header.size();
          case SPACES -> row.width() != header.size();
          default -> false;
        };
    if (shifted) {
      throw row.place()
          .error(
              "the row has "
                  + row.width()
                  + " cells, but the header has "
                  + header.size()
                  + (separator == Separator.COMMA
                      ? "; write numbers with a decimal point and no thousands separator, or put semicolons between cells"
                      : "; put commas or tabs between cells"));
    }
  }

  private @Nullable Line take() {
    try {
      return ahead.isEmpty() ? nextLine() : ahead.remove();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private @Nullable Line nextLine() throws IOException {
    String text = lines.next();
    while (text != null && (text.isBlank() || isRuler(text))) {
      text = lines.next();
    }
    if (text == null) {
      return null;
    }
    SourceLocation place = lastPlace.get();
    for (int joined = 0; !text.startsWith("# ") && Separator.endsInQuotes(text); joined++) {
      String more = lines.next();
      // A stray quote must not swallow the readings under it.
      if (more == null
          || joined == MAX_LINES_OF_A_CELL
          || text.length() > TextLines.MAX_LINE_LENGTH
          || NUMBERS.matcher(more).find()) {
        throw place.error(
            "a quote opens here and is not closed on this line; close it or remove it");
      }
      text = text + " " + more;
    }
    return new Line(place, text);
  }

  private static boolean isRuler(String text) {
    return !Character.isLetterOrDigit(text.charAt(0)) && RULER.matcher(text).matches();
  }
}
