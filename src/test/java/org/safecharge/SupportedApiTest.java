package org.safecharge;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares the supported library API with the list of what has been released. {@code
 * -DextendApi=true} adds what is new to that list. Nothing is ever taken off it.
 */
class SupportedApiTest {
  private static final Path RELEASED = Path.of("src/test/resources/supported-api.txt");
  private static final String[] PACKAGES = {
    "org.safecharge.model",
    "org.safecharge.exposure",
    "org.safecharge.plan",
    "org.safecharge.calibration"
  };

  /** These describe the hardware, and docs/architecture.md leaves them out of the promise. */
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "\\.internal\\.|\\.model\\.(Wiring|DeviceSpec|BridgeSettings|MqttSettings)\\b");

  private static final NavigableSet<String> CURRENT = currentApi();

  @Test
  void everythingReleasedIsStillThere() throws IOException {
    assertThat(CURRENT).containsAll(Files.readAllLines(RELEASED));
  }

  @Test
  void nothingBecomesSupportedByAccident() throws IOException {
    NavigableSet<String> released = new TreeSet<>(Files.readAllLines(RELEASED));
    if (Boolean.getBoolean("extendApi")) {
      released.addAll(CURRENT);
      Files.write(RELEASED, released);
    }
    assertThat(CURRENT.stream().filter(line -> !released.contains(line)))
        .as("new public API: hide it, or promise it with -DextendApi=true")
        .isEmpty();
  }

  private static NavigableSet<String> currentApi() {
    String tests =
        SupportedApiTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    NavigableSet<String> lines = new TreeSet<>();
    for (JavaClass found :
        new ClassFileImporter()
            .withImportOption(location -> !location.contains(tests))
            .importPackages(PACKAGES)) {
      if (!UNSUPPORTED.matcher(found.getName()).find() && isVisible(found.reflect())) {
        signatures(found.reflect())
            .map(line -> line.replaceAll("\\b(org\\.safecharge|java\\.lang|java\\.util)\\.", ""))
            .forEach(lines::add);
      }
    }
    return lines;
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(parent -> "is a " + parent.getTypeName());
    Stream<String> members =
        Stream.of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .<Member>flatMap(Arrays::stream)
            .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
            .filter(member -> !List.of("equals", "hashCode", "toString").contains(member.getName()))
            .map(
                member ->
                    signature(member).replace(type.getName() + ".", "").replace("public ", ""));
    return Stream.of(Stream.of(kind(type)), supertypes, members)
        .flatMap(lines -> lines)
        .map(line -> type.getName() + ": " + line);
  }

  /** A new abstract method breaks those who implement an interface, so it changes this line. */
  private static String kind(Class<?> type) {
    if (!type.isInterface() || type.isSealed()) {
      return Modifier.toString(type.getModifiers());
    }
    return "interface that requires "
        + Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .map(Method::getName)
            .sorted()
            .toList();
  }

  private static String signature(Member member) {
    return member instanceof Field field
        ? field.toGenericString()
        : ((Executable) member).toGenericString();
  }
}
