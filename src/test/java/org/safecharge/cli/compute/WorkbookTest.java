package org.safecharge.cli.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.cli.Cli;

class WorkbookTest {
  private static final String HEADER = "x_m,y_m,emr_uw_cm2\n";

  @TempDir Path folder;

  private Path book(Workbooks.Sheet... sheets) throws IOException {
    return Workbooks.write(folder.resolve("book.xlsx"), sheets);
  }

  private Path book(String text) throws IOException {
    return book(Workbooks.Sheet.of("Data", text));
  }

  private static Cli judge(Path file, Object... options) {
    return Cli.run(
        Stream.concat(Stream.of("judge", file, "--limit", 125, "--json"), Stream.of(options))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sweep",
        "avg-and-peak",
        "unit-column",
        "magnetic-column",
        "matrix-no-last-row",
        "sweep-height-hole"
      })
  void aSheetGivesWhatItsCsvGives(String name) throws IOException {
    Path csv = LabTablesTest.CASES.resolve(name + ".csv");
    assertThat(judge(book(Files.readString(csv))).json()).isEqualTo(judge(csv).json());
  }

  @Test
  void samplesAreReadToo() throws IOException {
    Path csv = LabTablesTest.CASES.resolve("samples-wide.csv");
    assertThat(Cli.run("calibrate", book(Files.readString(csv)), "--json").json())
        .isEqualTo(Cli.run("calibrate", csv, "--json").json());
  }

  @Test
  void aFormulaCountsWithItsSavedValueAndIsRefusedWithoutOne() throws IOException {
    assertThat(judge(book(HEADER + "0,0,1.234\n1,0,=C2*154=1.9E2")).json().get("max").asDouble())
        .isEqualTo(190);
    assertThat(judge(book(HEADER + "0,0,1\n\n\n1,0,=C2*190=")).err())
        .contains("book.xlsx:5:", "no saved value");
  }

  @Test
  void oneOfSeveralTablesMustBeChosen() throws IOException {
    Path file =
        book(
            Workbooks.Sheet.of("Low", HEADER + "0,0,1"),
            Workbooks.Sheet.of("High", HEADER + "0,0,190"));
    assertThat(judge(file).err()).contains("\"Low\", \"High\"", "--sheet");
    assertThat(judge(file, "--sheet", "high").status()).isEqualTo(1);
    assertThat(judge(file, "--sheet", 1).status()).isZero();
    assertThat(judge(file, "--sheet", "Hihg").err()).contains("did you mean \"High\"");
    Path withNotes =
        book(
            Workbooks.Sheet.of("Notes", "Frequency,915"),
            Workbooks.Sheet.of("High", HEADER + "0,0,190"));
    assertThat(judge(withNotes).status()).isEqualTo(1);
  }

  @Test
  void aDamagedWorkbookIsBadInput() throws IOException {
    Path file = book(HEADER + "0,0,1");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 300));
    assertThat(judge(file).err()).contains("book.xlsx:", "damaged");
  }

  @Test
  void anArchiveThatUnpacksTooFarIsRefusedWhateverSizeItStates() throws IOException {
    Path file = folder.resolve("large.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(1);
      Workbooks.part(zip, "xl/sharedStrings.xml", " ".repeat(33 << 20));
    }
    assertThat(judge(stating(file, 1 << 30)).err()).contains("limit of 256 MiB");
    assertThat(judge(stating(file, 100)).err()).contains("limit of 32 MiB");
  }

  /** Rewrites the unpacked size of an archive's only part in its central directory. */
  private static Path stating(Path file, int size) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(bytes.getInt(bytes.limit() - 6) + 24, size);
    return Files.write(file, bytes.array());
  }

  @Test
  void tooManyRowsAreRefusedBeforeAnyIsParsed() throws IOException {
    Path file = folder.resolve("long.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      Workbooks.part(zip, "xl/worksheets/sheet1.xml", "<row></row>".repeat(251_000));
    }
    assertThat(judge(file).err()).contains("limit of 250000 rows");
  }

  @Test
  @EnabledIfSystemProperty(named = "largeWorkbook", matches = "true")
  void theLargestSweepIsReadInASmallHeap() throws IOException, InterruptedException {
    Stream<String> rows =
        IntStream.range(0, 250_000)
            .mapToObj(
                i ->
                    i % 500 + "," + i / 500 + ",40.5," + (i == 249_999 ? 190 : 60) + ",point " + i);
    Path file =
        book(
            new Workbooks.Sheet(
                "Data",
                Stream.concat(Stream.of("x_cm,y_cm,Avg (uW/cm2),Peak (uW/cm2),Note"), rows)));
    Process judge =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                "org.safecharge.cli.Main",
                "judge",
                file.toString(),
                "--limit",
                "125")
            .redirectErrorStream(true)
            .start();
    assertThat(new String(judge.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("FAIL", "Points read: 250000", "Highest: 190");
    assertThat(judge.waitFor()).isEqualTo(1);
  }
}
