package org.safecharge.cli.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Cli;

/**
 * Tables as labs keep them. All values are made up. In a table given as text, a bar ends a line.
 */
class LabTablesTest {
  static final Path CASES = Path.of("src/test/resources/tables");

  @TempDir Path folder;

  private static Cli run(String command, Path file, String options) {
    String all =
        "--json"
            + (command.equals("judge") ? " --limit 125" : "")
            + (options == null ? "" : " " + options);
    return Cli.run(Stream.concat(Stream.of(command, file), Stream.of(all.split(" "))).toArray());
  }

  private Path file(String text) throws IOException {
    return text.endsWith(".csv")
        ? CASES.resolve(text)
        : Files.writeString(folder.resolve("table.csv"), text.replace('|', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "unit-column.csv @ --unit uW/cm2 @ 200 @ EMR",
        "avg-and-peak.csv @ @ 190 @ Peak (uW/cm2)",
        "e-and-total.csv @ @ 179.4 @ Total (V/m)",
        "max-avg-min.csv @ @ 167.2 @ Max (E-Field) [V/m]",
        "magnetic-column.csv @ @ 190 @ RF (mW/m2)",
        "x_m,y_m,Ex (V/m),Ey (V/m),Ez (V/m)|0,0,15,15,15 @ @ 179.2 @ Ex (V/m) + Ey (V/m) + Ez (V/m)",
        "X (m),Y (m),X (V/m),Y (V/m),Z (V/m)|0,0,15,15,15 @ @ 179.2 @ X (V/m) + Y (V/m) + Z (V/m)",
        "x_m,y_m,915 MHz (uW/cm2),2.4 GHz (uW/cm2)|0,0,90,90 @ @ 180 @ 915 MHz (uW/cm2) + 2.4 GHz (uW/cm2)",
        "x_m,y_m,emr_uw_cm2,Max hold|0,0,90,190 @ @ 190 @ Max hold",
        "x_m,y_m,emr_uw_cm2,peak_w_m2|0,0,90,1.9 @ @ 190 @ peak_w_m2",
        "x_m,y_m,emr_uw_cm2,EMR (mW/cm²) peak|0,0,90,0.19 @ @ 190 @ EMR (mW/cm²) peak",
        "x_m,y_m,emr_uw_cm2,Пик (мкВт/см²)|0,0,90,190 @ @ 190 @ Пик (мкВт/см²)",
        "x_m,y_m,Device 2 (microwatts per square centimetre)|0,0,190 @ @ 190 @ Device 2 (microwatts per square centimetre)",
        "x,y,E_V_m,Etot_V_per_m|0,0,1,26 @ @ 179.4 @ Etot_V_per_m",
        "x,y,emr_uw_cm2,Peak （V/m）|0,0,1,26 @ @ 179.4 @ Peak （V/m）",
        "x,y,emr_uw_cm2,EMR (max),Result|0,0,1,190,ok @ @ 190 @ EMR (max)",
        "x_m,y_m,S (dBm/m2)|0,0,33 @ @ 199.5 @ S (dBm/m2)",
        "x;y;Messwert;Einheit|0;0;26;V/m @ @ 179.4 @ Messwert",
        "x,y,Value,Shown as|0,0,0.2,mW/cm2 @ --unit uW/cm2 @ 200 @ Value",
        "x,y,emr_uw_cm2,Unit|0,0,0.2,mW/cm2 @ @ 200 @ emr_uw_cm2",
        "x,y,Avg,Unit,Peak,Unit|0,0,90,uW/cm2,26,V/m @ @ 179.4 @ Peak",
        "East,North,Hot|0,0,190 @ --column x=East --column y=2 --column reading=Hot --unit uW/cm2 @ 190 @ Hot",
      })
  void theHighestColumnDecidesAndIsNamed(String table, String options, double max, String column)
      throws IOException {
    Cli result = run("judge", file(table), options);
    assertThat(result.status()).as(result.err()).isEqualTo(1);
    assertThat(result.json().get("verdict").asText()).isEqualTo("fail");
    assertThat(result.json().get("max").asDouble()).isCloseTo(max, within(0.1));
    assertThat(result.json().get("column").asText()).isEqualTo(column);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "sweep.csv @ --grid 3x3 @ pass @ 0",
        "sweep.csv @ --grid 4x3 @ incomplete @ 3",
        "sweep.csv @ --grid 4x3 --exclude 1.5,0 --exclude 1.5,0.5 --exclude 1.5,1 @ pass @ 0",
        "sweep-height-hole.csv @ @ incomplete @ 1",
        "matrix-no-last-row.csv @ --grid 9x9 @ incomplete @ 9",
        "matrix-no-last-row.csv @ --grid 8x9 @ incomplete @ 8",
        "matrix-no-last-row.csv @ --grid 9x8 @ pass @ 0",
        "x,y,EF (V/m),RF (mW/m2)|0,0,3, @ @ incomplete @ 1",
        "x,y,emr_uw_cm2,Peak (V/m),Peak frequency|0,0,3,,915 @ @ pass @ 0",
        "avg-and-peak.csv @ --ignore-column Peak @ pass @ 0",
        "x,y,Höhe (cm),emr_uw_cm2|0,0,80,1|1,0,80,1|0,1,80,1|1,1,80,1|0,0,150,1|1,0,151,1 @ @ incomplete @ 2",
        "x,y,height,emr_uw_cm2|0,0,head,1|1,0,head,1|0,0,chest,1 @ @ incomplete @ 1",
        "x,y,Avg (uW/cm2),Peak (uW/cm2)|0,0,1,2|1,0,1, @ @ incomplete @ 1",
        "x,y,Avg (uW/cm2),Peak (uW/cm2)|0,0,1,2|1,0,1,OL @ @ incomplete @ 0",
        "x,y,Avg (uW/cm2),Peak (uW/cm2)|0,0,1,2|1,0,,2 @ @ pass @ 0",
        "Point,x,y,emr_uw_cm2,Limit (uW/cm2),Freq (MHz),EMF (mG),P (hPa),Time,Predicted (uW/cm2)|400,0,0,1,610,915,300,1013,10:00 AM,130 @ @ pass @ 0",
      })
  void holesAreFound(String table, String options, String verdict, int missing) throws IOException {
    Cli result = run("judge", file(table), options);
    assertThat(result.status()).as(result.err()).isLessThan(2);
    assertThat(result.json().get("verdict").asText()).isEqualTo(verdict);
    assertThat(result.json().get("missing").asInt()).isEqualTo(missing);
  }

  @Test
  void eachHeightIsReportedAndThePeakDecidesNotTheAverage() throws IOException {
    Path file =
        file(
            "x_m,y_m,z_m,emr_uw_cm2,role|0,0,1.5,130,grid|1,0,1.5,100,grid|0,0,0.5,10,grid|1,0,0.5,80,grid");
    JsonNode json = run("judge", file, null).json();
    assertThat(json.get("verdict").asText()).isEqualTo("fail");
    assertThat(json.get("z").asDouble()).isEqualTo(1.5);
    assertThat(json.get("layers").findValuesAsText("max")).containsExactly("80.0", "130.0");
    assertThat(json.get("worstAverage").toString()).isEqualTo("{\"emr\":90.0,\"x\":1.0,\"y\":0.0}");
    assertThat(Cli.run("judge", file, "--limit", 125).out())
        .contains("\"z_m\": height", "At height 0.5 m", "Average over the heights: 90");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "judge @ x,y,emr_uw_cm2,Hot|0,0,1,2|1,0,1,190 @ 3 @ --ignore-column",
        "judge @ x;y;emr_uw_cm2|0;0;1;190 @ 2 @ --ignore-column 4",
        "judge @ x,y,emr_uw_cm2,Peak (furlongs)|0,0,1,2 @ 2 @ could be a reading",
        "judge @ x,y,emr_uw_cm2,% of limit|0,0,1,110 @ 2 @ could be a reading",
        "judge @ x,y,emr_uw_cm2,Peak (dBm)|0,0,1,15 @ 2 @ --antenna-gain",
        "judge @ x,y,emr_uw_cm2,Peak|0,0,90,26 @ 2 @ no unit",
        "judge @ x,y,emr_uw_cm2,Multiplier|0,0,20,1|1,0,20,10 @ 3 @ may scale",
        "judge @ x,y,emr_uw_cm2,Status|0,0,20,ok|1,0,20,overload @ 3 @ out of range",
        "judge @ x,y,emr_uw_cm2,Note|0,0,20,door|1,0,0.2,read in mW/cm2 @ 3 @ another unit",
        "judge @ x,y,Etage,emr_uw_cm2|0,0,1,1|1,0,1,1|0,0,2,1|1,0,2, @ 1 @ --column height=",
        "judge @ x,y,Axis,E (V/m)|0,0,X,15|0,0,Y,15|0,0,Z,15 @ 1 @ add up",
        "judge @ x,y,emr_uw_cm2,Peak over time|0,0,1,190 @ 2 @ could be a reading",
        "judge @ x,y,emr_uw_cm2,Probe|0,0,1,190|1,0,1,191|2,0,1,192 @ 4 @ could be a reading",
        "judge @ x,y,emr_uw_cm2,Max (V)|0,0,1,26 @ 2 @ could be a reading",
        "judge @ x,y,z,emr_uw_cm2|0,0,1.5,1|1,0,l.5,1 @ 3 @ not a number",
        "calibrate @ distance_m,power_mw,Notes|1,2,charger A|1,4,charger B @ 3 @ Notes",
        "calibrate @ distance_m,1 (mW),2 (mW)|1,2,4 @ 1 @ --column charger=TITLE",
        "judge @ x,y,EMR,Unit|0,0,1,V/m|1,0,1,mG @ 3 @ mG",
        "judge @ x,y,EMR (x10 uW/cm2)|0,0,20 @ 1 @ unknown",
        "judge @ Survey|y\\x,0,O.3,0.6|0,1,2,3 @ 2 @ O.3",
        "judge @ x;y;emr_uw_cm2|0.5;0;1.234|0.6;0;2.5|0.7;0;2,5 @ 4 @ has a comma",
        "judge @ RBW,100000|Frequency (Hz),Amplitude (dBm)|915000000,-20 @ 2 @ spectrum analyser",
        "judge @ 914000000,-70.1|915000000,-20.5|916000000,-71 @ 1 @ spectrum analyser",
        "judge @ Date and Time,EMF (mG),EF (V/m),RF (mW/m2)|2026/03/01 10:00:00,0.4,3,19 @ 1 @ time log",
        "calibrate @ Time,RF (mW/m2)|10:00:00,19 @ 1 @ distance from the charger",
        "calibrate @ samples-height.csv @ 1 @ --charger-height",
        "calibrate @ Box,distance_m,power_mw|A,1,2|A,2,1|B,1,4|B,2,2 @ 4 @ --column charger=\"Box\"",
        "calibrate @ distance_m,Turntable,power_mw|1,0,2|1,30,1|1,60,0.1 @ 3 @ Turntable",
        "calibrate @ distance_m,Tilt (deg),power_mw|1,0,2|2,7,1|3,12,0.1 @ 3 @ Tilt",
        "calibrate @ distance_m,North (mW),South (mW)|1,1,2 @ 1 @ --column charger=TITLE",
      })
  void doubtIsRefusedWithItsLineAndRemedy(String command, String table, int line, String cause)
      throws IOException {
    Cli result = run(command, file(table), null);
    assertThat(result.status()).as(result.out()).isEqualTo(2);
    assertThat(result.err()).contains(".csv:" + line + ":", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "samples-orientation.csv @ @ @ A=24 B=48 @ 14",
        "samples-height.csv @ @ --charger-height 0 @ c1=24 @ 7",
        "samples-trials.csv @ @ @ all=24 @ 21",
        "samples-wide.csv @ @ @ c1=24 c2=36 @ 7",
        "samples-wide.csv @ Abstand (m),TX1 (mW),TX2 (mW) @ @ TX1=24 TX2=36 @ 7",
        "samples-wide.csv @ d (m),Charger A EMR (uW/cm2),Charger B EMR (uW/cm2) @ @ A=24 B=36 @ 7",
        "samples-wide.csv @ distance_m,c1_uw_cm2,c2_uw_cm2 @ @ c1=24 c2=36 @ 7",
        "samples-wide.csv @ d (m),North (mW),South (mW) @ --column charger=North --column charger=South @ North=24 South=36 @ 7",
        "samples-wide.csv @ d (m),Avg (uW/cm2),Max (uW/cm2) @ @ all=24 @ 7",
        "samples-wide.csv @ distance_m,c1,c2 @ --unit mW @ c1=24 c2=36 @ 7",
        "samples-trials.csv @ d (m),EMR 1,EMR 2,EMR 3 @ --unit uW/cm2 @ all=24 @ 21",
        "samples-orientation.csv @ Box,d (m),Turntable,EMR (uW/cm2) @ --column charger=Box --column angle=Turntable @ A=24 B=48 @ 14",
      })
  void chargersAreToldApart(String name, String header, String options, String alphas, int samples)
      throws IOException {
    String text = Files.readString(CASES.resolve(name));
    Cli result =
        run(
            "calibrate",
            file(header == null ? text : header + text.substring(text.indexOf('\n'))),
            options);
    assertThat(result.status()).as(result.err()).isZero();
    JsonNode chargers = result.json().get("chargers");
    assertThat(chargers).hasSameSizeAs(alphas.split(" ", -1));
    for (String expected : alphas.split(" ", -1)) {
      String[] idAndAlpha = expected.split("=", -1);
      assertThat(chargers.at("/" + idAndAlpha[0] + "/alpha").asDouble())
          .isCloseTo(Double.parseDouble(idAndAlpha[1]), withinPercentage(2));
      assertThat(chargers.at("/" + idAndAlpha[0] + "/samples").asInt()).isEqualTo(samples);
    }
  }

  @Test
  void theUseOfEveryColumnIsPrinted() {
    assertThat(Cli.run("calibrate", CASES.resolve("samples-orientation.csv")).out())
        .contains("\"Unit\": charger", "\"Orientation (deg)\": angle");
    assertThat(Cli.run("judge", CASES.resolve("magnetic-column.csv"), "--limit", 125).out())
        .contains("\"EMF (mG)\": not used", "\"RF (mW/m2)\": reading");
  }
}
