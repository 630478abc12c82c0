package org.safecharge;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Switch;

/** Holds the arrows between the packages, and the one door to the devices. */
class ArchitectureTest {
  private static final String TEST_CLASSES =
      ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  private static final ImportOption PRODUCT_ONLY = location -> !location.contains(TEST_CLASSES);
  private static final JavaClasses PRODUCT =
      new ClassFileImporter().withImportOption(PRODUCT_ONLY).importPackages("org.safecharge");

  @ParameterizedTest(name = "{0} uses only {1}")
  @CsvSource({
    "model, model",
    "exposure, model",
    "plan, model exposure",
    "calibration, model",
    "operator, model",
    "hardware, model operator",
    "telemetry, model",
    "gateway, model hardware telemetry",
    "safety, model exposure hardware",
    "journal, model",
    "simulation, model operator hardware",
    "experiment, model exposure plan calibration operator hardware safety journal",
    "files, model exposure plan calibration experiment",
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

  @Test
  void onlyTheInterlockSwitchesOn() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packagesOf("safety hardware"))
        .should()
        .callMethodWhere(
            com.tngtech.archunit.base.DescribedPredicate.describe(
                "a switch or an attenuator is set",
                call ->
                    call.getName().equals("set")
                        && (call.getTargetOwner().isAssignableTo(Switch.class)
                            || call.getTargetOwner().isAssignableTo(Attenuator.class))))
        .check(PRODUCT);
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
