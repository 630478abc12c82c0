package org.safecharge.cli.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Cli;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.calibration.CalibrationFile;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Node;

class CalibrateCommandTest {
  private static final Path SAMPLES = Path.of("calibration/simulated-samples.csv");

  @TempDir Path folder;

  private static double field(double distanceM) {
    return 42 / Math.pow(distanceM + 0.64, 2);
  }

  /** Twenty simulated rows, from 0.2 to 4 m. */
  private static String table(String header, DoubleFunction<String> row) {
    return IntStream.rangeClosed(1, 20)
        .mapToObj(i -> row.apply(i / 5.0))
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private Cli calibrate(String text, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("samples.csv"), text);
    return Cli.run(
        Stream.concat(Stream.of("calibrate", file, "--json"), Stream.of(options)).toArray());
  }

  private static void assertTruth(Cli result) {
    assertThat(result.status()).as(result.err()).isZero();
    JsonNode fit = result.json().at("/chargers/all");
    assertThat(fit.get("alpha").asDouble()).isCloseTo(42, withinPercentage(0.5));
    assertThat(fit.get("beta").asDouble()).isCloseTo(0.64, withinPercentage(1));
  }

  @Test
  void everyFormOfReadingGivesTheSameFitAndNoFile() throws IOException {
    Cli plain = calibrate(table("distance_m,power_mw", d -> d + "," + field(d)));
    assertTruth(plain);
    assertThat(plain.json().at("/chargers/all/warnings")).isEmpty();
    assertThat(plain.json().at("/chargers/all/betaInterval")).hasSize(2);
    assertTruth(calibrate(table("distance_m,power_dbm", d -> d + "," + 10 * Math.log10(field(d)))));
    assertTruth(
        calibrate(
            table(
                "Distance (cm);EMR (mW/m²)",
                d -> (100 * d + ";" + 10 * field(d)).replace('.', ','))));
    assertTruth(
        calibrate(table("distance_m,reading", d -> d + "," + 1000 * field(d)), "--unit", "uW"));
    assertTruth(
        calibrate(
            table("distance_m,level,emr_uw_cm2", d -> d + ",0.25," + (field(d) / 4 + 0.2)),
            "--ambient",
            0.2));
    assertTruth(
        calibrate(
            table("distance_m,emr_uw_cm2,ambient_uw_cm2", d -> d + "," + (field(d) + 2) + ",2")));
    assertThat(folder.toFile().list()).containsExactly("samples.csv");
  }

  @Test
  void readingsOutOfRangeAreBounds() throws IOException {
    Cli marked =
        calibrate(
            table(
                "distance_m,emr_uw_cm2",
                d -> d + "," + (field(d) > 30 ? "OL" : field(d) < 3 ? "<3" : field(d))));
    assertTruth(marked);
    assertThat(marked.json().at("/chargers/all/bounds").asInt()).isEqualTo(7);
    assertTruth(
        calibrate(
            table("distance_m,emr_uw_cm2", d -> d + "," + Math.min(30, field(d))),
            "--ceiling",
            30));
  }

  @Test
  void outliersAndEmptyCellsAreNamedByLine() throws IOException {
    Cli result =
        calibrate(
            "Title\n\n"
                + table(
                    "distance_m,power_mw",
                    d -> d + "," + (d == 2 ? "" : field(d) * (d == 1 ? 4 : 1))));
    assertThat(result.json().at("/chargers/all/outliers/0/line").asInt()).isEqualTo(8);
    assertThat(result.json().at("/warnings/0").asText()).startsWith("line 13: no reading");
  }

  @Test
  void anIdIsTheSameHoweverItsAccentIsStoredOrElseRefused() throws IOException {
    String text = "charger,distance_m,power_mw\nSüd,1,2\n";
    assertThat(calibrate(text + "Su\u0308d,2,1\n").json().at("/chargers/Süd/samples").asInt())
        .isEqualTo(2);
    Path chinese = Files.write(folder.resolve("gbk.csv"), text.getBytes(Charset.forName("GBK")));
    assertThat(Cli.run("calibrate", chinese).err()).contains("gbk.csv:2:", "UTF-8");
  }

  @Test
  void twoColumnsArePairs() throws IOException {
    Cli result =
        calibrate(
            table(
                "distance_m,power_mw,emr_uw_cm2",
                d -> d + "," + field(d) / 20 + "," + (field(d) + 1)),
            "--ambient",
            1);
    assertTruth(result);
    assertThat(result.json().get("emrPerPower").asDouble()).isCloseTo(20, within(1e-6));
  }

  @Test
  void oneDistanceClaimsNoBetaUnlessABenchHasOne() throws IOException {
    String text = "distance_m,power_mw\n1,15.5\n1,15.7\n";
    assertThat(calibrate(text).json().at("/chargers/all/beta").isNull()).isTrue();
    JsonNode kept =
        calibrate(text, "--bench", "config/eight-chargers.yaml").json().at("/chargers/all");
    assertThat(kept.get("beta").asDouble()).isEqualTo(0.6428);
    assertThat(kept.get("betaSource").asText()).isEqualTo("earlier");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "distance_m,power_mw|1,-20 @ 2 @ dBm",
        "distance_m,power_mw|-1,20 @ 2 @ 0 or more",
        "distance,power_mw|1,20 @ 2 @ no unit",
        "distance_m,power_mw,power_dbm|1,1,0 @ 1 @ remove or rename one",
        "Title|distance_m,volts|1,20 @ 2 @ power_mw",
        "charger,distance_m,power_mw|c1,1,20|Total,1,20 @ 3 @ summary",
        "distance_m,level,power_mw|1,50,20 @ 2 @ level",
        "distance_m,power_mw @ 1 @ no samples",
      })
  void badSamplesAreRefusedWithTheirLine(String text, int line, String cause) throws IOException {
    Cli result = calibrate(text.replace('|', '\n'));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("samples.csv:" + line + ":", cause);
  }

  @Test
  void theSamplesAreNeverOverwritten() throws IOException {
    assertThat(
            calibrate("distance_m,power_mw\n1,2\n", "--out", folder.resolve("samples.csv"))
                .status())
        .isEqualTo(2);
    assertThat(folder.resolve("samples.csv")).hasContent("distance_m,power_mw\n1,2\n");
  }

  @Test
  void plotsAreAlsoSavedAsFiguresThatThePageLinksTo() {
    Path page = folder.resolve("paper/fit.html");

    assertThat(Cli.run("calibrate", SAMPLES, "--plots", page).status()).isZero();

    String beam = "fit-figure-charger-c8-beam";
    assertThat(page).content().contains(beam + ".svg", beam + ".csv");
    assertThat(page.resolveSibling(beam + ".svg")).content().contains("<svg", "SIMULATED");
    assertThat(page.resolveSibling(beam + ".csv")).content().contains(",simulated", ",true");
  }

  @Test
  void aSavedCalibrationGuidesVerifyAndSolve() throws IOException {
    Path plain = Path.of("config/eight-chargers.yaml");
    Path bench =
        Files.writeString(
            folder.resolve("lab.yaml"), Files.readString(plain) + "calibration: fits/lab.yaml\n");
    Cli saved =
        Cli.run("calibrate", SAMPLES, "--bench", bench, "--out", folder.resolve("fits/lab.yaml"));
    assertThat(saved.out()).contains("SIMULATED", "Charger c8");
    assertThat(Files.readString(folder.resolve("fits/lab.html")))
        .contains("SIMULATED", "Fall-off with distance", "Beam", "Residuals", "envelope")
        .doesNotContain("NaN", "<script");

    assertThat(Cli.run("solve", bench, "--problem", "onoff").err()).contains("simulated samples");
    ToDoubleFunction<Path> peak =
        file ->
            Cli.run("verify", file, "--levels", "1,1,1,1,1,1,1,1", "--json")
                .json()
                .at("/peak/lower")
                .asDouble();
    assertThat(peak.applyAsDouble(bench)).isGreaterThan(peak.applyAsDouble(plain));
    JsonNode plan = Cli.run("solve", bench, "--problem", "onoff", "--limit", 200, "--json").json();
    double utility = 0;
    Bench bestFit = BenchFile.read(bench).bestFit();
    for (Charger charger : bestFit.chargers()) {
      for (Node node : bestFit.nodes()) {
        utility +=
            plan.get("levels").get(charger.id()).asDouble() * charger.powerMw(node.position());
      }
    }
    assertThat(plan.get("objective").asDouble()).isPositive().isCloseTo(utility, within(1e-6));
  }

  @Test
  void theShippedFilesAreRead() {
    assertThat(CalibrationFile.read(Path.of("calibration/simulated-fit.yaml")).simulated())
        .isTrue();
    assertThat(Cli.run("judge", "calibration/simulated-sweep-matrix.csv", "--limit", 125).status())
        .isZero();
  }

  @Test
  void aRunsOwnFilesReadBackToItsResults() throws IOException {
    JsonNode run = Cli.run("demo", "--data", folder, "--json").json();
    Path report = Path.of(run.get("report").asText());
    JsonNode sweep = run.get("sweep");
    JsonNode judged =
        Cli.run(
                "judge",
                report.resolveSibling("sweep-" + run.get("trials").size() + ".csv"),
                "--json",
                "--limit",
                sweep.get("limit"),
                "--uncertainty",
                sweep.get("uncertainty"))
            .json();
    for (String key : List.of("verdict", "max", "x", "y", "points", "missing", "excluded")) {
      assertThat(judged.get(key)).as(key).isEqualTo(sweep.get(key));
    }

    Matcher ambient =
        Pattern.compile("ambient field of ([\\d.]+)").matcher(Files.readString(report));
    assertThat(ambient.find()).isTrue();
    JsonNode fits =
        Cli.run(
                "calibrate",
                report.resolveSibling("charger-samples.csv"),
                "--ambient",
                ambient.group(1),
                "--json")
            .json();
    assertThat(fits.get("simulated").asBoolean()).isTrue();
    List<String> rows = Files.readAllLines(report.resolveSibling("fits.csv"));
    assertThat(rows).hasSize(9);
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split(",", -1);
      assertThat(fits.get("chargers").get(cells[0]).get("alpha").asDouble())
          .isCloseTo(Double.parseDouble(cells[1]), withinPercentage(0.1));
    }
  }
}
