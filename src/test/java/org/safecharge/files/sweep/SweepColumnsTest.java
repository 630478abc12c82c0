package org.safecharge.files.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.files.table.TableOptions;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Verdict;

/** Whatever is done to the columns of a failing sweep, it fails or is refused. */
class SweepColumnsTest {
  private static final long SEED = 14;
  private static final int TRIES = Integer.getInteger("sweepTries", 300);
  private static final double LIMIT_EMR = 125;
  private static final int ROWS = 4;

  private record Unit(String symbol, DoubleUnaryOperator fromEmr) {}

  private record Cells(String title, List<String> values) {}

  private static final List<Unit> UNITS =
      List.of(
          new Unit("uW/cm2", emr -> emr),
          new Unit("µW/cm²", emr -> emr),
          new Unit("mW/cm2", emr -> emr / 1000),
          new Unit("mW/m2", emr -> emr * 10),
          new Unit("W/m^2", emr -> emr / 100),
          new Unit("V/m", emr -> Math.sqrt(emr * 3.7673)));
  private static final List<String> NAMES =
      List.of(
          "EMR",
          "Peak",
          "Avg",
          "Min",
          "Max hold",
          "Total",
          "E",
          "S",
          "H",
          "Ex",
          "Ey",
          "Z",
          "RF",
          "Trial 2",
          "c1",
          "TX1",
          "Spitzenwert",
          "Пик",
          "峰值",
          "Terrace",
          "Device 2",
          "Model 8053",
          "Level",
          "Ambient",
          "Error",
          "Note",
          "Unit",
          "Height",
          "Point",
          "Time",
          "");
  private static final List<String> FORMS =
      List.of("%s (%s)", "%s [%s]", "%s %s", "%s in %s", "%s (%s) rms");
  private static final List<String> OTHERS =
      List.of(
          "Temperature (°C)",
          "EMF (mG)",
          "Limit (uW/cm2)",
          "z_m",
          "role",
          "Unit",
          "Note",
          "Frequency (MHz)",
          "power_mw",
          "X",
          "id",
          "");

  @TempDir Path folder;

  private final Random random = new Random(SEED);

  @Test
  void addingReorderingOrRenamingColumnsNeverTurnsAFailIntoAPass() throws IOException {
    int failed = 0;
    for (int i = 0; i < TRIES; i++) {
      Unit unit = pick(UNITS);
      List<String> hot = readings(unit, random.nextInt(ROWS));
      List<Cells> columns =
          new ArrayList<>(
              List.of(
                  new Cells("x_m", List.of("0", "1", "0", "1")),
                  new Cells("y_m", List.of("0", "0", "1", "1")),
                  new Cells("EMR (" + unit.symbol() + ")", readings(unit, -1)),
                  new Cells("Peak (" + unit.symbol() + ")", hot)));
      assertThat(verdict(columns)).contains(Verdict.FAIL);

      columns.set(3, new Cells(random.nextInt(4) == 0 ? madeUpWord() : title(unit), hot));
      for (int added = random.nextInt(4); added > 0; added--) {
        columns.add(another());
      }
      Collections.shuffle(columns, random);
      Optional<Verdict> verdict = verdict(columns);
      assertThat(verdict).as(columns.toString()).isNotEqualTo(Optional.of(Verdict.PASS));
      failed += verdict.equals(Optional.of(Verdict.FAIL)) ? 1 : 0;
    }
    assertThat(failed).as("sweeps that were judged rather than refused").isGreaterThan(TRIES / 3);
  }

  private Cells another() {
    Unit unit = pick(UNITS);
    return switch (random.nextInt(4)) {
      case 0 ->
          new Cells(
              pick(OTHERS),
              Collections.nCopies(ROWS, pick(List.of("", "1", "door", "uW/cm2", "excluded"))));
      case 1 -> new Cells(madeUpWord(), readings(unit, -1));
      default -> new Cells(title(unit), readings(unit, -1));
    };
  }

  private String title(Unit unit) {
    return String.format(
        pick(FORMS), random.nextInt(5) == 0 ? madeUpWord() : pick(NAMES), unit.symbol());
  }

  private String madeUpWord() {
    return random.ints(6, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining());
  }

  private List<String> readings(Unit unit, int rowOverLimit) {
    return IntStream.range(0, ROWS)
        .mapToDouble(
            row ->
                row == rowOverLimit
                    ? 126 + 100 * random.nextDouble()
                    : 1 + 30 * random.nextDouble())
        .mapToObj(emr -> String.format(Locale.ROOT, "%.5f", unit.fromEmr().applyAsDouble(emr)))
        .toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Empty if the file is refused. */
  private Optional<Verdict> verdict(List<Cells> columns) throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add(columns.stream().map(Cells::title).collect(Collectors.joining(",")));
    IntStream.range(0, ROWS)
        .forEach(
            row ->
                lines.add(
                    columns.stream()
                        .map(column -> column.values().get(row))
                        .collect(Collectors.joining(","))));
    try {
      SweepTable sweep =
          SweepFile.read(Files.write(folder.resolve("sweep.csv"), lines), TableOptions.NONE, null);
      return Optional.of(
          SweepVerdict.of(sweep, SweepCoverage.addGaps(sweep, null, List.of()), LIMIT_EMR, 0)
              .judgement()
              .verdict());
    } catch (BadInputException refused) {
      return Optional.empty();
    }
  }
}
