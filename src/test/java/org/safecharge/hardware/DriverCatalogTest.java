package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Main;
import org.safecharge.files.document.Declarations;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Setting;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Point;

/** A lab's own driver, in a jar that the product was not built with. */
class DriverCatalogTest {
  @TempDir static Path jars;
  private static Path example;

  @TempDir Path folder;

  @BeforeAll
  static void build() throws IOException {
    example = ExampleDriver.buildJar(jars);
  }

  @Test
  void theExampleIsWrittenByInitAndRunsAnExperiment() throws Exception {
    safecharge("init", "--driver", "labrelay");
    assertThat(folder.resolve("bench.yaml"))
        .content()
        .contains("{driver: labrelay, port: \"/dev/ttyUSB0\", channels: 4}");
    JsonNode schema = new ObjectMapper().readTree(folder.resolve("bench.schema.json").toFile());
    assertThat(schema.at("/definitions/labrelay/properties/channels/maximum").asInt()).isEqualTo(8);

    JsonNode run =
        new ObjectMapper().readTree(safecharge("run", "switch-on.yaml", "--simulate", "--json"));
    assertThat(run.get("verdict").asText()).isEqualTo("pass");
    assertThat(run.at("/levels/c1").asDouble()).isEqualTo(1);
  }

  @Test
  void itIsFoundOnlyWhenItsJarOrFolderIsNamed() {
    assertThat(DriverCatalog.load("").named("labrelay")).isEmpty();
    assertThat(DriverCatalog.load(example.toString()).named("labrelay")).isPresent();
    assertThat(DriverCatalog.load(jars.toString()).named("LabRelay")).isPresent();
  }

  @Test
  void aMissingOrDamagedJarIsRefusedByName() throws IOException {
    for (Path jar :
        List.of(
            folder.resolve("absent.jar"), Files.writeString(folder.resolve("text.jar"), "text"))) {
      assertThatThrownBy(() -> DriverCatalog.load(jar.toString()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("SAFECHARGE_DRIVERS", jar.toString());
    }
  }

  @Test
  void aServiceLineWithoutItsClassIsRefused() throws IOException {
    String jar = jarNaming("org.example.Absent");
    assertThatThrownBy(() -> DriverCatalog.load(jar))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("org.example.Absent");
  }

  @Test
  void aSecondDriverCannotTakeAName() throws IOException {
    String jar = jarNaming(SecondNumato.class.getName());
    assertThatThrownBy(() -> DriverCatalog.load(jar))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("two drivers have the name numato", "SecondNumato");
  }

  @Test
  void aKeyMayHoldAPlaceOrAListOfLengths() throws IOException {
    DriverCatalog catalog = DriverCatalog.load(jarNaming(Rail.class.getName()));
    assertThat(
            Declarations.read("{driver: rail, origin: {x: 1, y: 20 cm}, x: [-40 cm, 2]}", catalog))
        .isEqualTo(new RailSpec(new Point(1, 0.2), List.of(-0.4, 2.0)));
    assertThatThrownBy(() -> Declarations.read("{driver: rail, origin: {x: 1}}", catalog))
        .hasMessageContaining("origin needs the key \"y\"");
  }

  record RailSpec(Point origin, List<Double> reach) implements DeviceSpec {}

  /** Only reads its keys. */
  public static class Rail implements DriverProvider<RailSpec> {
    private static final Key<Point> ORIGIN = Key.of("origin", "Its zero.", Setting::point);
    private static final Key<List<Double>> REACH =
        Key.of("x", "Its reach.", value -> value.items(2).stream().map(Setting::metres).toList());

    @Override
    public String name() {
      return "rail";
    }

    @Override
    public Class<RailSpec> specType() {
      return RailSpec.class;
    }

    @Override
    public List<Key<?>> keys() {
      return List.of(ORIGIN, REACH);
    }

    @Override
    public RailSpec read(Settings settings) {
      return new RailSpec(settings.get(ORIGIN), settings.get(REACH));
    }

    @Override
    public Address address(RailSpec spec) {
      return new Address.ByHand();
    }

    @Override
    public Map<Job, DeviceOutputs> outputs(RailSpec spec) {
      return Map.of();
    }

    @Override
    public void emulate(RailSpec spec, Emulation emulation) {}

    @Override
    public Starter starter() {
      return Starter.withoutRelays();
    }
  }

  public static final class SecondNumato extends Rail {
    @Override
    public String name() {
      return "numato";
    }
  }

  private String jarNaming(String provider) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(DriverProvider.class.getName()), provider);
    String jar = folder.resolve("driver.jar").toString();
    ExampleDriver.run("jar", "cf", jar, "-C", folder.toString(), "META-INF");
    return jar;
  }

  /** Runs the product in a JVM of its own, and returns what it printed. */
  private String safecharge(String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(arguments));
    Path errors = folder.resolve("errors.log");
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectError(errors.toFile());
    builder.environment().put(DriverCatalog.PATH_VARIABLE, example.toString());
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
    return out;
  }
}
