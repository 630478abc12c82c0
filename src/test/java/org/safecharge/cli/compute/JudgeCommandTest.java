package org.safecharge.cli.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Cli;

class JudgeCommandTest {
  private static final String HEADER = "x_m,y_m,emr_uw_cm2\n";

  @TempDir Path folder;

  private Cli judge(String text, Object... options) throws IOException {
    return judge(text.getBytes(StandardCharsets.UTF_8), options);
  }

  private Cli judge(byte[] bytes, Object... options) throws IOException {
    Path file = Files.write(folder.resolve("sweep.csv"), bytes);
    return Cli.run(
        Stream.concat(Stream.of("judge", file, "--limit", 125, "--json"), Stream.of(options))
            .toArray());
  }

  private static String square(String lastCell) {
    return HEADER + "0,0,10\n1,0,20.5\n0,1,30\n1,1," + lastCell + "\n";
  }

  @ParameterizedTest
  @CsvSource({
    "125, pass, 0", "125.01, fail, 0", "'', incomplete, 1", "n/a, incomplete, 1",
        "NaN, incomplete, 1",
    "#DIV/0!, incomplete, 1", "OL, incomplete, 0", "over, incomplete, 0", "HI, incomplete, 0",
        "----, incomplete, 0",
    "out of range, incomplete, 0", ">100, incomplete, 0", ">180, fail, 0", "180+, fail, 0",
        "<0.5, pass, 0",
    "excluded, pass, 0", "2 W/m2, fail, 0"
  })
  void oneCellDecides(String cell, String verdict, int missing) throws IOException {
    Cli result = judge(square(cell));
    assertThat(result.json().get("verdict").asText()).isEqualTo(verdict);
    assertThat(result.json().get("missing").asInt()).isEqualTo(missing);
    assertThat(result.status()).isEqualTo(verdict.equals("pass") ? 0 : 1);
  }

  @Test
  void theMetersUncertaintyAndCeilingCount() throws IOException {
    assertThat(judge(square("120"), "--uncertainty", "1dB").status()).isEqualTo(1);
    assertThat(judge(square("100"), "--ceiling", 100).out()).contains("\"incomplete\"");
    assertThat(judge(square("OL"), "--ceiling", "1.8 W/m2").out()).contains("\"fail\"");
  }

  @Test
  void theHighestOfRepeatedReadingsCounts() throws IOException {
    JsonNode json = judge(square("130") + "1,1,90\n").json();
    assertThat(json.get("max").asDouble()).isEqualTo(130);
    assertThat(json.get("points").asInt()).isEqualTo(4);
    assertThat(judge(square("OL") + "1,1,90\n").status()).isEqualTo(1);
  }

  @Test
  void anExclusionExcusesAGapButHidesNoReading() throws IOException {
    String withGap = HEADER + "0,0,10\n1,0,20\n0,1,30\n";
    assertThat(judge(withGap).json().get("missingAt").toString())
        .isEqualTo("[{\"x\":1.0,\"y\":1.0}]");
    Cli excused = judge(withGap, "--exclude", "1,1");
    assertThat(excused.status()).isZero();
    assertThat(excused.json().get("excluded")).hasSize(1);
    assertThat(judge(withGap, "--scattered").status()).isZero();
    assertThat(judge(square("200"), "--exclude", "1,1").out()).contains("\"fail\"", "still counts");
  }

  /**
   * Each is the same sweep, whose highest reading is 61.5 µW/cm² at (0.3, 0). A bar ends a line.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "UTF-8 @ \uFEFFx_m,y_m,emr_uw_cm2|0,0,1|0.3,0,61.5||0,0.3,2|0.3,0.3,3|,,",
        "windows-1252 @ Messung Süd||X (cm);Y (cm);EMR (µW/cm²);Notiz|0;0;1;|30;0;61,5;Tür|0;30;2;|30;30;3;",
        "windows-1251 @ Измерения|x_m;y_m;emr_uw_cm2;заметка|0;0;1;стена|0,3;0;61,5;|0;0,3;2;|0,3;0,3;3;",
        "UTF-16 @ note\tE [V/m]\tY [mm]\tX [mm]|a\t1\t0\t0|b\t15.2213\t0\t300|c\t2\t300\t0|d\t3\t300\t300",
        "UTF-16LE @ x,y,Power density|m,m,mW/m²|0,0,1|0.3,0,615|0,0.3,2|0.3,0.3,3|Measured on Monday",
        "UTF-8 @ x (m),y (m),\"EMR|(mW/cm2)\",note|0,0,0.001,\"two|lines\"|0.3,0,6.15e-2,|0,0.3,0.002,|0.3,0.3,0.003,",
        "UTF-8 @ # x_m y_m emr_uw_cm2|0 0 1|0.3  0 61.5|0 0.3 2|0.3 0.3 3",
        "UTF-8 @ y\\x,0,0.3|0.3,2,3|0,1,61.5",
        "UTF-8 @ x\\y (cm),0,30|0,1,2|30,61.5,3",
        "windows-1252 @ Survey in mW/m² at 9 am, limit 1,25 W/m2|;0;0,3;|0;1;615;|0,3;2;3;",
      })
  void readsFilesAsPeopleSaveThem(String charset, String text) throws IOException {
    Cli result = judge(text.replace("|", "\r\n").getBytes(Charset.forName(charset)));
    assertThat(result.status()).as(result.err()).isZero();
    JsonNode json = result.json();
    assertThat(json.get("max").asDouble()).isCloseTo(61.5, within(0.001));
    assertThat(List.of(json.get("x").asDouble(), json.get("y").asDouble()))
        .containsExactly(0.3, 0.0);
    assertThat(json.get("points").asInt()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "x_m;y_m;emr_uw_cm2|0;0;1,234 @ 2 @ --decimal",
        "x_m;y_m;emr_uw_cm2|0;0;1.234|0,5;0;1 @ 2 @ 1.234 or 1234",
        "x_m,y_m,emr_uw_cm2|0.5,0,\"1,234\" @ 2 @ 1.234 or 1234",
        "x_m,y_m,emr_uw_cm2|0,0,1,234 @ 2 @ 4 cells",
        "x_m,y_m,EMR (dBm)|0,0,-3 @ 1 @ --antenna-gain",
        "x_m,y_m,power_dbm|0,0,-3 @ 1 @ --antenna-gain",
        "x_m,y_m,EMR|0,0,3 @ 2 @ --unit",
        "x_m,y_m,EMR (gauss)|0,0,3 @ 1 @ gauss",
        "x_m,X (cm),y_m,emr_uw_cm2|0,0,3,4 @ 1 @ remove or rename one",
        "x_m,y_m,emr_uw_cm2|0,0,-3 @ 2 @ negative",
        "x_m,y_m,emr_uw_cm2|0,0,about 3 @ 2 @ not a number",
        "x_m,y_m,emr_uw_cm2|,0,3 @ 2 @ empty",
        "x_m,y_m,emr_uw_cm2|0,0,3|1;0;300 @ 3 @ x_m",
        "x_m,y_m,emr_uw_cm2,note|0,0,3,\"a|1,0,300,b\" @ 2 @ quote",
        "x_m,y_m,emr_uw_cm2 @ 1 @ no points",
        "1,0,300|x_m,y_m,emr_uw_cm2|0,0,3 @ 1 @ above the header",
        "10,20,300|11,21,31 @ 1 @ no number in the corner",
        ",300,60,30|200,21,31,41 @ 1 @ may be readings",
        "y=0,100,200|y=1,1,2 @ 1 @ no number in the corner",
        ",300,20,30|11,21,31,41 @ 1 @ out of order",
        "y\\x;0;1|0;1;2;300 @ 2 @ no coordinate",
      })
  void doubtIsRefusedWithItsLineAndCause(String text, int line, String cause) throws IOException {
    Cli result = judge(text.replace('|', '\n'));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("sweep.csv:" + line + ":", cause);
  }

  @Test
  void optionsSettleTheDoubt() throws IOException {
    assertThat(
            judge("x_m;y_m;emr_uw_cm2\n0;0;1,234", "--decimal", "point")
                .json()
                .get("max")
                .asDouble())
        .isEqualTo(1234);
    assertThat(judge("x,y,EMR\n0,0,3", "--unit", "W/m2").json().get("max").asDouble())
        .isEqualTo(300);
    assertThat(judge("x,y,dBm\n0,0,0", "--antenna-gain", 0).json().get("max").asDouble())
        .isCloseTo(11.7, within(0.01));
    assertThat(judge(square("1"), "--unit", "V/m").err()).contains("but --unit says");
  }

  @Test
  void aMatrixWithNoUnitIsOnlySetAgainstABareLimit() throws IOException {
    assertThat(judge(",0,1\n0,1,2\n1,3\n").out()).contains("\"incomplete\"", "names no unit");
    assertThat(Cli.run("judge", folder.resolve("sweep.csv"), "--limit", "20 V/m").status())
        .isEqualTo(2);
  }

  @Test
  void inputPastALimitIsRefused() throws IOException {
    assertThat(judge(HEADER + "0".repeat(100_001)).err())
        .contains("sweep.csv:2:", "longer than the limit");
    Path huge = folder.resolve("huge.csv");
    try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
      file.setLength(257L << 20);
    }
    assertThat(Cli.run("judge", huge, "--limit", 1).err()).contains("limit of 256 MiB");
  }
}
