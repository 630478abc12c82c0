package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.safecharge.files.document.Declarations;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.model.BadInputException;
import org.safecharge.operator.Operator;

/**
 * What every driver must do. It runs on each that the loader finds: the product's own, the example
 * in its own jar, and any in {@code SAFECHARGE_DRIVERS}.
 */
class DriverContractTest {
  private static DriverCatalog catalog;

  @BeforeAll
  static void load(@TempDir Path folder) throws IOException {
    String path = Objects.requireNonNullElse(System.getenv(DriverCatalog.PATH_VARIABLE), "");
    catalog =
        DriverCatalog.installed().named("labrelay").isPresent()
            ? DriverCatalog.installed()
            : DriverCatalog.load(path + File.pathSeparator + ExampleDriver.buildJar(folder));
  }

  static Stream<Named<EmulatedDevice>> all() {
    return where(device -> true);
  }

  static Stream<Named<EmulatedDevice>> switches() {
    return where(DriverContractTest::canSwitch);
  }

  static Stream<Named<EmulatedDevice>> automaticSwitches() {
    return where(device -> canSwitch(device) && !(device.address() instanceof Address.ByHand));
  }

  /** A pin shows only the level that was last written to it. */
  static Stream<Named<EmulatedDevice>> switchesWithReadBack() {
    return where(
        device ->
            canSwitch(device)
                && !(device.address() instanceof Address.Gpio)
                && device.openSwitch().feedback() == Switch.Feedback.READ_BACK);
  }

  static Stream<Named<EmulatedDevice>> leasedSwitches() {
    return where(device -> canSwitch(device) && device.openSwitch().lease().isPresent());
  }

  static Stream<Named<EmulatedDevice>> attenuators() {
    return where(
        device -> device.outputs(Job.ATTENUATOR).orElse(null) instanceof DeviceOutputs.Numbered);
  }

  private static boolean canSwitch(EmulatedDevice device) {
    return device.outputs(Job.SWITCH).isPresent();
  }

  /** JUnit closes each device after its test. */
  private static Stream<Named<EmulatedDevice>> where(Predicate<EmulatedDevice> wanted) {
    return catalog.all().stream()
        .map(DriverProvider::name)
        .filter(
            name -> {
              try (EmulatedDevice device = new EmulatedDevice(catalog, name)) {
                return wanted.test(device);
              }
            })
        .map(name -> Named.of(name, new EmulatedDevice(catalog, name)));
  }

  @ParameterizedTest
  @MethodSource("all")
  void describesItself(EmulatedDevice device) {
    List<Key<?>> keys = device.provider.keys();
    assertThat(keys.stream().map(key -> key.name().toLowerCase(Locale.ROOT)))
        .doesNotHaveDuplicates()
        .doesNotContain("driver", "description");
    assertThat(keys)
        .allSatisfy(key -> assertThat(key.schema().keySet()).containsAnyOf("description", "$ref"));
    assertThat(device.provider.outputs(device.spec)).isNotEmpty();
    assertThat(device.channels).doesNotHaveDuplicates().hasSize(canSwitch(device) ? 2 : 0);
    assertThat(device.provider.nameAsTimedMaster().isPresent())
        .isEqualTo(canSwitch(device) && device.openSwitch().lease().isPresent());
  }

  @ParameterizedTest
  @MethodSource("all")
  void refusesABadValueOfEachKeyByName(EmulatedDevice device) {
    String name = device.provider.name();
    assertThat(Declarations.read(device.provider.starter().declaration(name), catalog))
        .isEqualTo(device.spec);
    for (Key<?> key : device.provider.keys()) {
      String declaration = device.provider.starter().with(key, "[[], {}]").declaration(name);
      assertThatThrownBy(() -> Declarations.read(declaration, catalog))
          .as(declaration)
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith("bench.yaml:1")
          .hasMessageContaining(key.name());
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void opensWithoutTouchingTheDevice(EmulatedDevice device) {
    Connections none =
        new Connections(
            untouchable(SerialLink.Opener.class),
            untouchable(Connections.Network.class),
            untouchable(Pins.class),
            untouchable(MessageBus.class),
            untouchable(Operator.class));
    if (canSwitch(device)) {
      try (Switch driver = device.openSwitch(none)) {
        assertThat(driver.feedback()).isNotNull();
      }
    }
    if (device.outputs(Job.ATTENUATOR).isPresent()) {
      try (Attenuator driver = device.provider.openAttenuator(device.spec, none)) {
        assertThat(driver).isNotNull();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("switches")
  void switchesOneChannelAtATimeAndReadsItBack(EmulatedDevice device) throws DeviceException {
    int one = device.channels.get(0);
    int other = device.channels.get(1);
    try (Switch driver = device.openSwitch()) {
      driver.allOff();
      driver.set(other, true);
      assertOnly(device, driver, other);
      driver.set(one, true);
      assertOnly(device, driver, one, other);
      driver.set(other, false);
      assertOnly(device, driver, one);
      driver.allOff();
      assertOnly(device, driver);
      assertThatThrownBy(() -> driver.set(9999, true)).isInstanceOf(BadInputException.class);
    }
    assertThat(device.closedRelays()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("switches")
  void aRelayFoundOnIsLeftByReadingAndEndedByAllOff(EmulatedDevice device) throws DeviceException {
    int channel = device.channels.get(1);
    device.leaveOn(channel);
    try (Switch driver = device.openSwitch()) {
      assertThat(driver.read().get(channel)).isIn(OutputState.ON, OutputState.UNKNOWN);
      assertThat(device.closedRelays()).containsExactly(channel);
      driver.allOff();
      assertOnly(device, driver);
    }
  }

  @ParameterizedTest
  @MethodSource("switchesWithReadBack")
  void saysSoWhenARelayStaysOnAndStillOpensTheOthers(EmulatedDevice device) {
    device.stickOn(device.channels.get(0));
    device.leaveOn(device.channels.get(1));
    try (Switch driver = device.openSwitch()) {
      assertThatThrownBy(driver::allOff).isInstanceOf(DeviceException.class);
      assertThat(device.closedRelays()).containsExactly(device.channels.get(0));
    }
  }

  @ParameterizedTest
  @MethodSource("switches")
  void neverClaimsSuccessWithoutItsDevice(EmulatedDevice device) {
    try (Switch driver =
        device.openSwitch(
            new Connections(
                (port, baud) -> {
                  throw new IOException("unplugged");
                }))) {
      assertThatThrownBy(driver::allOff).isInstanceOf(DeviceException.class);
      assertThatThrownBy(() -> driver.set(device.channels.get(0), true))
          .isInstanceOf(DeviceException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("automaticSwitches")
  void switchesNothingOnOnceItsPermitIsWithdrawn(EmulatedDevice device) throws DeviceException {
    try (Switch driver = device.openSwitch()) {
      driver.allOff();
      AtomicBoolean valid = new AtomicBoolean(true);
      assertThatThrownBy(
              () ->
                  Permit.runWhile(
                      valid::get,
                      () -> {
                        valid.set(false);
                        driver.set(device.channels.get(0), true);
                      }))
          .isInstanceOf(Permit.WithdrawnException.class);
      assertThat(device.closedRelays()).isEmpty();
      driver.allOff();
      assertOnly(device, driver);
    }
  }

  @ParameterizedTest
  @MethodSource("leasedSwitches")
  void staysOnOnlyWhileRenewedAndNoRenewalRevivesIt(EmulatedDevice device) throws DeviceException {
    int channel = device.channels.get(0);
    try (Switch driver = device.openSwitch()) {
      Duration lease = driver.lease().orElseThrow();
      driver.allOff();
      driver.set(channel, true);
      for (int round = 0; round < 10; round++) {
        device.skip(lease.dividedBy(8));
        assertOnly(device, driver, channel);
        driver.renewLease();
      }
      // The read lets a renewal that is still on its way reach the device before time jumps.
      assertOnly(device, driver, channel);
      device.skip(lease.multipliedBy(2));
      assertThat(device.closedRelays()).isEmpty();
      assertThat(catchThrowable(driver::renewLease))
          .matches(thrown -> thrown == null || thrown instanceof DeviceException);
      assertOnly(device, driver);
    }
  }

  @ParameterizedTest
  @MethodSource("attenuators")
  void neverPassesMoreThanWasAskedFor(EmulatedDevice device) throws DeviceException {
    int channel = ((DeviceOutputs.Numbered) device.outputs(Job.ATTENUATOR).orElseThrow()).first();
    try (Attenuator driver = device.provider.openAttenuator(device.spec, device.connections())) {
      for (double wanted : List.of(0.3, 0.77, 1.0)) {
        double level = driver.roundDown(channel, wanted);
        assertThat(level).isPositive().isLessThanOrEqualTo(wanted);
        driver.set(channel, level);
        assertThat(device.levels.get(channel)).isCloseTo(level, within(1e-9));
        assertThat(driver.read(channel)).hasValueCloseTo(level, within(1e-9));
      }
    }
  }

  private static void assertOnly(EmulatedDevice device, Switch driver, Integer... on)
      throws DeviceException {
    Map<Integer, OutputState> expected = new HashMap<>();
    for (int channel : device.channels) {
      expected.put(
          channel,
          driver.feedback() == Switch.Feedback.NONE
              ? OutputState.UNKNOWN
              : OutputState.of(List.of(on).contains(channel)));
    }
    assertThat(driver.read()).isEqualTo(expected);
    assertThat(device.closedRelays()).containsExactlyInAnyOrder(on);
  }

  private static <T> T untouchable(Class<T> port) {
    return port.cast(
        Proxy.newProxyInstance(
            port.getClassLoader(),
            new Class<?>[] {port},
            (proxy, method, arguments) -> {
              throw new AssertionError("it called " + method);
            }));
  }
}
