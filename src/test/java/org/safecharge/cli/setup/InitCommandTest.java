package org.safecharge.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.cli.Cli;
import org.safecharge.cli.Schemas;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Wiring;

class InitCommandTest {
  @TempDir Path folder;

  private JsonNode simulate(String experiment) {
    Cli run =
        Cli.run(
            "run",
            folder.resolve(experiment),
            "--simulate",
            "--data",
            folder.resolve("data"),
            "--json");
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  @Test
  void theStarterExperimentsPassOnAFreshSurveyAndOnTheSavedOne() throws IOException {
    assertThat(Cli.run("init", folder).out()).contains("safecharge check bench.yaml");
    assertThat(simulate("switch-on.yaml").get("verdict").asText()).isEqualTo("pass");
    JsonNode surveyed = simulate("experiment.yaml");
    assertThat(surveyed.get("verdict").asText()).isEqualTo("pass");
    assertThat(surveyed.at("/levels/c1").asDouble()).isBetween(0.5, 0.9);
    // The peak is on the keep-out radius, and is read there.
    assertThat(Path.of(surveyed.get("report").asText()))
        .content()
        .doesNotContain("left out of the sweep");

    simulate("calibrate.yaml");
    Path bench = folder.resolve("bench.yaml");
    Files.writeString(
        bench,
        Files.readString(bench)
            .replace("# calibration: calibration.yaml", "calibration: calibration.simulated.yaml"));
    assertThat(BenchFile.read(bench).bench().hasSurvey()).isTrue();
    Path experiment = folder.resolve("experiment.yaml");
    Files.writeString(
        experiment,
        Files.readString(experiment).replaceFirst("- survey:.*\\n.*- save:.*", "- drift"));
    assertThat(experiment).content().doesNotContain("- survey");
    assertThat(simulate("experiment.yaml").get("verdict").asText()).isEqualTo("pass");
  }

  @Test
  void theStarterModelCoversFreeSpaceOutsideTheKeepOutRadius() {
    Cli.run("init", folder);
    Bench bench = BenchFile.read(folder.resolve("bench.yaml")).bench();
    Charger charger = bench.chargers().get(0);
    double eirpW = 3;
    for (double metres = charger.model().keepOutM(); metres < 6; metres += 0.1) {
      double freeSpace = 100 * eirpW / (4 * Math.PI * metres * metres);
      assertThat(bench.emr(Levels.of(1, 0), charger.pointAt(metres, 0)))
          .isBetween(freeSpace, 1.25 * freeSpace);
    }
  }

  static Iterable<String> starterDrivers() {
    return new StarterDrivers();
  }

  @ParameterizedTest
  @MethodSource("starterDrivers")
  void everyDriverGivesAWiredBench(String driver) {
    Cli init = Cli.run("init", folder, "--driver", driver, "--json");
    if (init.err().contains("needs --active-low")) {
      init = Cli.run("init", folder, "--driver", driver, "--active-low", "false", "--json");
    }
    Wiring wiring =
        ExperimentFile.read(Path.of(init.json().get("experiment").asText())).bench().wiring();
    assertThat(Drivers.nameOf(wiring.devices().get("relays"))).isEqualTo(driver);
    assertThat(Schemas.faults("bench", folder.resolve("bench.yaml"))).isEmpty();
  }

  @Test
  void thePortIsWrittenAsGiven() {
    String port = "/dev/serial/by-id/usb-A, \"B\" #1:0";
    Cli.run("init", folder, "--port", port);

    assertThat(BenchFile.read(folder.resolve("bench.yaml")).wiring().devices().get("relays"))
        .isEqualTo(new NumatoSpec(port, 8));
  }

  @Test
  void oneFileInTheWayMeansThatNoneIsWritten() throws IOException {
    Path mine = Files.writeString(folder.resolve("experiment.yaml"), "mine");

    Cli init = Cli.run("init", folder);

    assertThat(init.status()).isEqualTo(2);
    assertThat(init.err()).contains("already has experiment.yaml");
    assertThat(folder.toFile().list()).containsExactly("experiment.yaml");
    assertThat(mine).hasContent("mine");
    assertThat(Cli.run("init", mine).status()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--driver gpio",
        "--driver manual --port x",
        "--driver numatto",
        "--port usb:zz",
        "--active-low true"
      })
  void badOptionsWriteNothing(String options) {
    assertThat(Cli.run((Object[]) ("init " + folder + " " + options).split(" ")).status())
        .isEqualTo(2);
    assertThat(folder).isEmptyDirectory();
  }
}
