package org.safecharge;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.model.DeviceSpec;

/** Holds the arrows between the packages, and the one door to the devices. */
class ArchitectureTest {
  private static final String TEST_CLASSES =
      ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  private static final ImportOption PRODUCT_ONLY = location -> !location.contains(TEST_CLASSES);
  private static final JavaClasses PRODUCT =
      new ClassFileImporter().withImportOption(PRODUCT_ONLY).importPackages("org.safecharge");

  /** Other code may pass {@link Devices} on to the interlock, and ask through a view. */
  private static final ArchRule ONLY_THE_INTERLOCK =
      noClasses()
          .that()
          .resideOutsideOfPackages(packagesOf("safety hardware"))
          .should()
          .dependOnClassesThat(describe("are switches or attenuators", ArchitectureTest::isOutput))
          .orShould()
          .accessTargetWhere(
              describe(
                  "a switch or an attenuator is handed out", ArchitectureTest::handsOutAnOutput));

  @ParameterizedTest(name = "{0} uses only {1}")
  @CsvSource({
    "model, model",
    "platform, platform",
    "exposure, model",
    "plan, platform model exposure",
    "calibration, model",
    "operator, model",
    "hardware, platform model operator",
    "telemetry, model",
    "gateway, model hardware telemetry",
    "agents, model exposure plan telemetry",
    "safety, model exposure hardware",
    "journal, platform model",
    "simulation, model operator hardware",
    "experiment, model exposure plan calibration operator hardware safety journal",
    "files, model exposure plan calibration hardware experiment",
    "report, model exposure plan calibration safety journal experiment files",
    "study, model exposure plan report",
  })
  void dataFlowsOneWay(String user, String allowed) {
    noClasses()
        .that()
        .resideInAPackage(packageOf(user))
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("org.safecharge..")
                .and(
                    JavaClass.Predicates.resideOutsideOfPackages(packagesOf(user + " " + allowed))))
        .check(PRODUCT);
  }

  @Test
  void theLibraryDoesNoInputOrOutputAndKnowsNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(packagesOf("model exposure plan calibration"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..", "java.sql..", "org.slf4j..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(PRODUCT);
  }

  /** The virtual bench and the benchmark each build a board of their own choosing. */
  @Test
  void nothingNamesADriverButItsOwnPackage() {
    for (DriverProvider<?> provider : DriverCatalog.installed().all()) {
      String own = provider.getClass().getPackageName();
      noClasses()
          .that()
          .resideOutsideOfPackages(own, packageOf("simulation"), packageOf("benchmark"))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(own)
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheInterlockReachesASwitch() {
    ONLY_THE_INTERLOCK.check(PRODUCT);
  }

  @ParameterizedTest
  @ValueSource(classes = {Bypass.class, BypassByReference.class, BypassByProvider.class})
  void theRuleNoticesAWayAroundTheInterlock(Class<?> offender) {
    assertThat(
            ONLY_THE_INTERLOCK
                .evaluate(new ClassFileImporter().importClasses(offender))
                .hasViolation())
        .isTrue();
  }

  static final class Bypass {
    void renew(Devices devices) throws DeviceException {
      devices.switches().get("relays").renewLease();
    }
  }

  static final class BypassByReference {
    void close(Devices devices) {
      devices.attenuators().values().forEach(Attenuator::close);
    }
  }

  static final class BypassByProvider {
    Object open(DriverProvider<DeviceSpec> provider, DeviceSpec spec) {
      return provider.openSwitch(spec, Map.of(), Connections.real());
    }
  }

  private static boolean isOutput(JavaClass type) {
    return type.isAssignableTo(Switch.class) || type.isAssignableTo(Attenuator.class);
  }

  private static boolean handsOutAnOutput(JavaAccess<?> access) {
    return (access.getTargetOwner().isAssignableTo(DriverProvider.class)
            && access.getName().startsWith("open"))
        || (access.getTargetOwner().isEquivalentTo(Devices.class)
            && Set.of("switches", "attenuators").contains(access.getName()));
  }

  private static String[] packagesOf(String names) {
    return Pattern.compile(" ")
        .splitAsStream(names)
        .map(ArchitectureTest::packageOf)
        .toArray(String[]::new);
  }

  private static String packageOf(String name) {
    return "org.safecharge." + name + "..";
  }
}
