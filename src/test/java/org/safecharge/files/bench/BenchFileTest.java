package org.safecharge.files.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.files.document.Quantities;
import org.safecharge.hardware.manual.ManualSpec;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Limit;
import org.safecharge.model.Lobe;
import org.safecharge.model.Meter;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.model.Wiring;

public class BenchFileTest {
  public static final String LAB =
      """
        version: 1
        name: lab
        limit: 125
        margin: 0.05
        model: {alpha: 41.93, beta: 0.6428, range: 4, sector: 60}
        chargers:
          - id: c1
            x: 0
            y: 2.4
            heading: 296.56
            model: {alpha: 39.5}
            switch: {device: relays, channel: 0}
            attenuator: {device: foil}
          - {id: c2, x: 2.4, y: 0, heading: 90, switch: {device: relays, channel: 1}}
        nodes:
          - {id: n1, x: 1.2, y: 1.2}
        meters:
          - {id: guard, x: 1, y: 1, staleAfter: 5s}
          - {id: probe, x: 2, y: 2, uncertainty: 2%, ceiling: 1.8 W/m2, handheld: yes}
        devices:
          relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
          foil: {driver: manual}
        mqtt: {port: 1884}
        """;

  @TempDir Path folder;

  private static BenchSetup edited(String from, String to) {
    assertThat(LAB).contains(from);
    return BenchFile.parse(LAB.replace(from, to.replace("\\n", "\n")), "lab.yaml");
  }

  @Test
  void readsEveryKey() {
    BenchSetup setup = BenchFile.parse(LAB + "ambient: 2\n", "lab.yaml");
    ChargerModel shared = new ChargerModel(41.93, 0.6428, 4, 60, 0, 0, List.of());
    assertThat(setup.bench())
        .isEqualTo(
            new Bench(
                "lab",
                new Limit(125, 0.05, 2),
                1,
                1,
                List.of(
                    new Charger("c1", new Point(0, 2.4), 296.56, shared.withFalloff(39.5, 0.6428)),
                    new Charger("c2", new Point(2.4, 0), 90, shared)),
                List.of(new Node("n1", new Point(1.2, 1.2))),
                List.of(
                    new Meter("guard", new Point(1, 1), Duration.ofSeconds(5), 0, null, false),
                    new Meter("probe", new Point(2, 2), null, 0.02, 180.0, true))));
    assertThat(setup.wiring())
        .isEqualTo(
            new Wiring(
                Map.of("relays", new NumatoSpec("/dev/ttyACM0", 8), "foil", new ManualSpec()),
                Map.of(
                    "c1", new Wiring.Channel("relays", 0), "c2", new Wiring.Channel("relays", 1)),
                Map.of("c1", new Wiring.Channel("foil", 0)),
                MqttSettings.embedded(1884)));
    assertThat(setup.placeOfDevice("foil")).isEqualTo("lab.yaml:22");
  }

  @Test
  void chargersInheritTheBeamAndMayReplaceParts() {
    Bench bench =
        edited(
                "sector: 60}",
                "sector: 60, leakage: 1%, keepOut: 20 cm, shoulders: [{sector: 120, share: 0.3}]}")
            .bench();
    assertThat(bench.chargers().get(0).model())
        .isEqualTo(new ChargerModel(39.5, 0.6428, 4, 60, 0.01, 0.2, List.of(new Lobe(120, 0.3))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
        heading: 296.56 | haeding: 296.56 | 10 | did you mean "heading"?
        id: c2 | id: c1 | 14 | duplicate charger id "c1", first used on line 7
        margin: 0.05 | limit: 200 | 4 | duplicate key "limit", first given on line 3
        margin: 0.05 | Limit: 200 | 4 | first given on line 3
        y: 2.4 | y: .nan | 9 | not a finite number
        y: 2.4 | y: 1e999 | 9 | too large
        y: 2.4 | y: 2,4 | 9 | decimals with a point
        y: 2.4 | y: 2.4f | 9 | not a length
        y: 2.4 | y: 1:30 | 9 | not a length
        {id: n1, x: 1.2 | {id: n1, x: 1,5 | 16 | decimals with a point
        x: 1.2, y: 1.2 | x: 1,2, y: 1,2 | 16 | decimals with a point
        {id: n1, x: 1.2 | {id: n1, x:1.2 | 16 | space after the colon
        beta: 0.6428 | beta: 0 | 5 | beta must be greater than 0
        beta: 0.6428 | beta: 1e-200 | 7 | no usable bound
        range: 4, | `` | 7 | charger c1 has no range
        {alpha: 39.5} | {emrPerPower: 2} | 11 | same for every charger
        margin: 0.05 | margin: | 4 | is empty
        margin: 0.05 | margin: 5 | 4 | under 1
        margin: 0.05 | ambient: 125 | 4 | under the limit
        limit: 125 | limit: fcc-genral | 3 | did you mean "fcc-general"?
        limit: 125 | limit: -20 V/m | 3 | not greater than 0
        limit: 125 | limit: 3 dBm | 3 | no EMR unit
        version: 1 | version: 2\\nfuture: 1 | 1 | newer SafeCharge
        name: lab | name: lab/2 | 2 | MQTT topic
        id: n1 | id: "n\\t1" | 16 | <U+0009>
        heading: 90, | `` | 14 | needs a heading
        channel: 1 | channel: 0 | 14 | already serves charger c1 on line 12
        channel: 1 | channel: 8 | 14 | from 0 to 7
        , channel: 1 | `` | 14 | needs the key "channel"
        device: foil | device: fiol | 13 | not declared under devices; did you mean "foil"?
        device: foil | device: relays | 13 | cannot be the attenuator
        driver: manual | driver: numato, port: /dev//ttyACM0 | 22 | so does relays on line 21
        driver: manual | driver: manul | 22 | did you mean "manual"?
        port: 1884 | url: "localhost:1883" | 23 | tcp://host:1883
        port: 1884 | url: "tcp://me:secret@host" | 23 | user or password
        port: 1884 | port: 1, url: "tcp://host" | 23 | not both
        handheld: yes | handheld: yes, staleAfter: 1s | 19 | cannot have staleAfter
        staleAfter: 5s | staleAfter: 0s | 18 | longer than 0
        uncertainty: 2% | uncertainty: 2 | 19 | add % or dB
        margin: 0.05 | steps: [] | 4 | an experiment
        """)
  void namesTheLineAndCause(String from, String to, int line, String cause) {
    assertThatThrownBy(() -> edited(from, to))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("lab.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
        limit: 125 | limit: 1.25 W/m²
        limit: 125 | LIMIT: "125"
        limit: 125 | limit: 1.25e2
        limit: 125 | limit: “125 µW/cm2”
        heading: 90 | heading: 090
        heading: 90 | heading: 90°
        y: 2.4 | y: 240 cm
        margin: 0.05 | margin: 5 %
        version: 1 | description: the big room
        """)
  void readsOtherSpellingsAlike(String from, String to) {
    assertThat(edited(from, to).bench()).isEqualTo(BenchFile.parse(LAB, "lab.yaml").bench());
  }

  @ParameterizedTest
  @ValueSource(strings = {"no", "on", "010", "1e5", "1_000", "7", "1.10", "👩\u200D🔧"})
  void keepsIdsAsTyped(String id) {
    assertThat(edited("id: n1", "id: " + id).bench().nodes().get(0).id()).isEqualTo(id);
  }

  @Test
  void takesTheBrokerSchemeThatOtherToolsUse() {
    assertThat(edited("port: 1884", "url: \"mqtt://host:1883/\"").wiring().mqtt())
        .isEqualTo(MqttSettings.outside("tcp://host:1883"));
  }

  @Test
  void onlyABenchThatWillBeSwitchedNeedsSwitches() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bare.json"),
            """
            {"limit": "icnirp-public", "model": {"alpha": 1, "beta": 1, "range": 1},
             "chargers": [{"id": 1, "x": 0, "y": 0}]}
            """);
    Bench bench = BenchFile.read(file).bench();
    assertThat(bench.name()).isEqualTo("bare");
    assertThat(bench.limit().emr()).isEqualTo(457.5);
    assertThatThrownBy(() -> BenchFile.readWired(file))
        .hasMessageContaining("bare.json:2: charger 1 has no switch");
  }

  @Test
  void readsTheSharedCases() {
    Path cases = Path.of("src/test/resources/cases");
    assertThat(BenchFile.read(cases.resolve("eight-chargers.yaml")).bench().chargers()).hasSize(8);
    assertThat(
            BenchFile.read(cases.resolve("mixed-24.json"))
                .bench()
                .chargers()
                .get(1)
                .model()
                .sectorDeg())
        .isEqualTo(45);
    assertThat(BenchFile.read(cases.resolve("scp-12.json")).bench().utilityPerPower())
        .isEqualTo(0.001);
  }

  @Test
  void decibelsOfUncertaintyBecomeAFractionOfPower() {
    assertThat(edited("2%", "±1 dB").bench().meters().get(1).uncertainty())
        .isCloseTo(0.2589, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"500ms, 500", "5, 5000", "1.5 s, 1500", "2min, 120000", "1h, 3600000"})
  void readsDurations(String text, long millis) {
    assertThat(Quantities.duration(text)).isEqualTo(Duration.ofMillis(millis));
  }
}
