package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.numato.NumatoEmulator;

/** Follows docs/first-bench.md with a relay board on a serial port and a person at the keyboard. */
class FirstBenchTest {
  @TempDir Path folder;
  private final StringWriter screen = new StringWriter();
  private final PipedOutputStream keyboard = new PipedOutputStream();

  @Test
  void leadsFromAnEmptyFolderToAVerdictWithOneLineForEachPoint() throws Exception {
    assertThat(Path.of("docs/first-bench.md"))
        .content()
        .contains(
            "safecharge init lab --driver numato --port",
            "safecharge check bench.yaml",
            "safecharge run switch-on.yaml");
    NumatoEmulator board = new NumatoEmulator(8);
    InputStream realInput = System.in;
    try (PseudoTerminal port = PseudoTerminal.serving(board)) {
      System.setIn(new PipedInputStream(keyboard));
      assertThat(Cli.run("init", folder, "--driver", "numato", "--port", port.path()).status())
          .isZero();
      Path bench = folder.resolve("bench.yaml");
      Files.writeString(
          bench,
          Files.readString(bench)
              .replaceFirst(".*id: guard.*\\n", "")
              .replace("handheld: true", "handheld: true, antennaGain: 0 dBi")
              .replace("port: 1883", "port: 0"));
      Cli check = Cli.run("check", bench, "--listen", "100ms");
      assertThat(check.status()).as(check.out() + check.err()).isZero();

      CompletableFuture<Integer> run =
          CompletableFuture.supplyAsync(
              () ->
                  Main.execute(
                      new PrintWriter(screen, true),
                      new PrintWriter(screen, true),
                      "run",
                      folder.resolve("switch-on.yaml").toString(),
                      "--data",
                      folder.resolve("data").toString()));
      answer("(1.5, 0) m, and type what it reads", "-25 dBm");
      answer("Take any foil off c1", "");
      answer(
          "1.0 m straight in front of c1\n    Point 1 of 3: 3 to go\n    [reading in dBm",
          "24 uW/cm2");
      answer(
          "50 cm on from the last, towards +x\n    Point 2 of 3: 2 to go\n    [reading in uW/cm2",
          "11");
      assertThat(board.isOn(0)).isTrue();
      answer("Point 3 of 3: 1 to go, about", "6");

      assertThat(run.get(60, TimeUnit.SECONDS)).as(screen.toString()).isZero();
      assertThat(board.isOn(0)).isFalse();
    } finally {
      System.setIn(realInput);
    }
    assertThat(screen.toString()).contains("verdict pass");
    assertThat(folder.resolve("data/runs/1-switch-on/sweep-1.csv"))
        .content()
        .contains("1,0,24,grid,false", "1.5,0,11,grid,false", "2,0,6,grid,false");
  }

  private void answer(String prompt, String line) throws IOException {
    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(screen.toString()).contains(prompt));
    keyboard.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    keyboard.flush();
  }
}
