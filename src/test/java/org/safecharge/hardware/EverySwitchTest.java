package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.safecharge.hardware.OutputState.OFF;
import static org.safecharge.hardware.OutputState.ON;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.safecharge.model.BadInputException;

/**
 * The product's own switches, in each dialect and over their real kind of wire. {@link
 * DriverContractTest} holds what every driver must do.
 */
class EverySwitchTest {
  static Stream<Named<Callable<SwitchStand>>> all() {
    return Stream.concat(
        remote(),
        Stream.of(
            stand("GPIO_ACTIVE_LOW", () -> new GpioStand(true)),
            stand("GPIO_ACTIVE_HIGH", () -> new GpioStand(false)),
            stand("MANUAL", ManualStand::new)));
  }

  static Stream<Named<Callable<SwitchStand>>> remote() {
    return Stream.concat(
        Stream.of(SerialBoard.values())
            .map(board -> stand(board.name(), () -> new SerialStand(board))),
        Stream.of(stand("TASMOTA", TasmotaStand::new)));
  }

  static Stream<Named<Callable<SwitchStand>>> leased() {
    return remote().filter(stand -> Set.of("BRIDGE", "TASMOTA").contains(stand.getName()));
  }

  private static Named<Callable<SwitchStand>> stand(String name, Callable<SwitchStand> maker) {
    return Named.of(name, maker);
  }

  @ParameterizedTest
  @MethodSource("all")
  void switchesOneChannelAtATimeAndReadsItBack(Callable<SwitchStand> maker) throws Exception {
    try (SwitchStand stand = maker.call()) {
      Switch driver = stand.driver();
      driver.allOff();

      driver.set(stand.other, true);
      assertStates(stand, driver, OFF, ON);
      driver.set(stand.one, true);
      assertStates(stand, driver, ON, ON);
      driver.set(stand.other, false);
      assertStates(stand, driver, ON, OFF);
      driver.allOff();
      assertStates(stand, driver, OFF, OFF);

      driver.close();
      assertThat(stand.isOn(stand.one) || stand.isOn(stand.other)).isFalse();
      assertThatThrownBy(() -> driver.set(99, true)).isInstanceOf(BadInputException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void aRelayFoundOnIsLeftByReadingAndEndedByAllOff(Callable<SwitchStand> maker) throws Exception {
    try (SwitchStand stand = maker.call()) {
      stand.leaveOn(stand.other);
      Switch driver = stand.driver();

      assertThat(driver.read().get(stand.other)).isIn(ON, OutputState.UNKNOWN);
      assertThat(stand.isOn(stand.other)).isTrue();
      assertThat(stand.isOn(stand.one)).isFalse();

      driver.allOff();
      assertStates(stand, driver, OFF, OFF);
    }
  }

  @ParameterizedTest
  @MethodSource("remote")
  void saysSoWhenARelayStaysOn(Callable<SwitchStand.Remote> maker) throws Exception {
    try (SwitchStand.Remote stand = maker.call()) {
      stand.stickOn(stand.one);
      stand.leaveOn(stand.other);
      Switch driver = stand.driver();

      assertThatThrownBy(driver::allOff)
          .isInstanceOf(DeviceException.class)
          .hasMessageContaining("power by hand");
      assertStates(stand, driver, ON, OFF);
    }
  }

  @ParameterizedTest
  @MethodSource("remote")
  void failsWhileUnpluggedAndIsFoundAgain(Callable<SwitchStand.Remote> maker) throws Exception {
    try (SwitchStand.Remote stand = maker.call()) {
      Switch driver = stand.driver();
      driver.allOff();
      driver.set(stand.one, true);
      assertStates(stand, driver, ON, OFF);

      stand.unplug();
      assertThatThrownBy(driver::read).isInstanceOf(DeviceException.class);
      assertThatThrownBy(driver::allOff).isInstanceOf(DeviceException.class);

      stand.plugIn();
      driver.allOff();
      assertStates(stand, driver, OFF, OFF);
    }
  }

  @ParameterizedTest
  @MethodSource("leased")
  void staysOnOnlyWhileRenewedAndNoRenewalRevivesIt(Callable<SwitchStand.Remote> maker)
      throws Exception {
    try (SwitchStand.Remote stand = maker.call()) {
      Switch driver = stand.driver();
      assertThat(driver.lease().orElseThrow()).isLessThan(Duration.ofSeconds(3));
      driver.allOff();
      driver.set(stand.one, true);
      for (int round = 0; round < 15; round++) {
        stand.pass(Duration.ofMillis(400));
        assertStates(stand, driver, ON, OFF);
        driver.renewLease();
      }

      // The daemon is frozen between reading and renewing, and then thawed.
      assertStates(stand, driver, ON, OFF);
      stand.pass(driver.lease().orElseThrow());
      assertThat(stand.isOn(stand.one)).isFalse();
      assertThat(catchThrowable(driver::renewLease))
          .matches(thrown -> thrown == null || thrown instanceof DeviceException);
      assertStates(stand, driver, OFF, OFF);
    }
  }

  private static void assertStates(
      SwitchStand stand, Switch driver, OutputState one, OutputState other) throws DeviceException {
    assertThat(driver.read()).isEqualTo(Map.of(stand.one, one, stand.other, other));
    assertThat(stand.isOn(stand.one)).isEqualTo(one == ON);
    assertThat(stand.isOn(stand.other)).isEqualTo(other == ON);
  }
}
