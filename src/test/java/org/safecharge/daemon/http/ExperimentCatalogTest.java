package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Cli;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;

class ExperimentCatalogTest {
  @TempDir Path folder;

  @Test
  void offersWhatInitWroteAndABrokenExperimentButNoOtherFile() throws IOException {
    Path lab = folder.resolve("lab");
    Cli.run("init", lab);
    Files.writeString(
        Files.createDirectory(folder.resolve("experiments")).resolve("other.yaml"),
        "steps: [ambient]");
    BenchSetup bench = BenchFile.read(lab.resolve("bench.yaml"));
    for (Path given : Arrays.asList(null, lab)) {
      JsonNode offered = new ExperimentCatalog(bench, given).describe();
      assertThat(offered.findValuesAsText("name"))
          .containsExactly("calibrate", "experiment", "switch-on");
      assertThat(offered.findValuesAsText("error")).isEmpty();
    }

    Files.writeString(lab.resolve("typo.yaml"), "steps: [ambient");
    assertThat(new ExperimentCatalog(bench, null).describe().findValuesAsText("error"))
        .singleElement()
        .asString()
        .contains("typo.yaml");
  }
}
