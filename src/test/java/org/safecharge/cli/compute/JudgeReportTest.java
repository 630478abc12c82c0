package org.safecharge.cli.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Cli;

class JudgeReportTest {
  @TempDir Path folder;

  private Cli judge(String report) throws IOException {
    Path sweep =
        Files.writeString(
            folder.resolve("hall.csv"),
            """
        x_m,y_m,z_m,emr_uw_cm2
        0,0,1,10
        1,0,1,20
        0,1,1,30
        1,1,1,40
        0,0,1.5,11
        1,0,1.5,140
        0,1,1.5,31
        """);
    return Cli.run("judge", sweep, "--limit", "125", "--report", folder.resolve(report), "--json");
  }

  @Test
  void aPageHasAMapForEachHeightWithItsHoles() throws IOException {
    Cli judged = judge("hall.html");

    assertThat(judged.status()).isEqualTo(1);
    assertThat(judged.json().get("verdict").asText()).isEqualTo("fail");
    assertThat(folder.resolve("hall.html"))
        .content()
        .contains(">FAIL", "height 1 m", "height 1.5 m");
    assertThat(folder.resolve("hall-figure-measured-emr-height-1-5-m.svg"))
        .content()
        .contains(">140<", ">no reading<");
    assertThat(folder.resolve("hall-figure-measured-emr-height-1-m.csv"))
        .content()
        .contains("grid,,1,1,40,false");
  }

  @Test
  void aDrawingIsOneFileAndTheSweepIsNeverOverwritten() throws IOException {
    judge("hall.svg");
    assertThat(folder.resolve("hall.svg")).content().contains(">140<", ">40<", "whole sweep: fail");

    assertThat(judge("hall.csv").status()).isEqualTo(2);
    assertThat(folder.resolve("hall.csv")).content().startsWith("x_m,y_m");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("hall.csv", "hall.svg");
  }
}
