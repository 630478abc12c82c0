package org.safecharge.hardware.shelly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.emulation.EmulatedBus;

class ShellySwitchTest {
  private final AtomicLong nanos = new AtomicLong();
  private final EmulatedBus bus = new EmulatedBus();
  private final ShellyEmulator plug = new ShellyEmulator("plug", 2, nanos::get).withoutDelays();
  private final List<String> frames = new ArrayList<>();
  private final ShellySwitch driver = open(Set.of(0, 1));
  private Runnable beforeOn = () -> {};

  @BeforeEach
  void connect() throws IOException {
    bus.subscribe(
        "plug/rpc",
        (frame, retained) -> {
          frames.add(frame);
          if (frame.contains("\"on\":true")) {
            beforeOn.run();
          }
        });
    plug.connect(bus);
  }

  @Test
  void everyOnCarriesTheTimerAndNoOffDoes() throws DeviceException {
    driver.set(0, true);
    pass(400);
    driver.renewLease();
    driver.allOff();
    pass(10_000);
    assertThat(frames)
        .filteredOn(frame -> frame.contains("\"on\":true"))
        .hasSize(2)
        .isEqualTo(frames.stream().filter(frame -> frame.contains("\"toggle_after\":2")).toList());
    assertThat(plug.isOn(0)).isFalse();
  }

  @Test
  void stopsThePlugFromSwitchingOnByItselfAndWritesItsFlashOnce() throws DeviceException {
    plug.config(1).put("auto_on", true).put("auto_on_delay", 5);
    driver.allOff();
    pass(6000);
    assertThat(plug.isOn(1)).isFalse();
    assertThat(plug.config(0).path("initial_state").asText()).isEqualTo("off");
    frames.clear();
    driver.allOff();
    driver.set(1, true);
    assertThat(frames).noneMatch(frame -> frame.contains("SetConfig"));
  }

  @Test
  void doesNotTakeAnOldTimersFieldsForALease() throws DeviceException {
    driver.set(0, true);
    pass(3000);
    plug.setTimerBehaviour(ShellyEmulator.TimerBehaviour.IGNORED);
    assertThatThrownBy(() -> driver.set(0, true)).hasMessageContaining("no new timer");
    assertThat(plug.isOn(0)).isFalse();
  }

  @Test
  void givesUpBeforeATimerThatDoesNotRestartRunsOut() throws DeviceException {
    plug.setTimerBehaviour(ShellyEmulator.TimerBehaviour.KEEPS_RUNNING);
    driver.set(0, true);
    for (int round = 0; round < 3; round++) {
      pass(400);
      driver.renewLease();
    }
    pass(400);
    assertThatThrownBy(driver::renewLease).hasMessageContaining("no renewal");
    assertThat(plug.isOn(0)).isFalse();
  }

  @Test
  void undoesARenewalThatCrossedWithThePlugsButton() throws DeviceException {
    driver.set(0, true);
    pass(400);
    beforeOn = () -> plug.force(0, false);
    assertThatThrownBy(driver::renewLease).hasMessageContaining("relay 0 opened");
    assertThat(plug.isOn(0)).isFalse();
  }

  @Test
  void namesAChannelThatTheDeviceLacksAndStillOpensTheOthers() {
    plug.force(0, true);
    assertThatThrownBy(open(Set.of(0, 3))::allOff).hasMessageContainingAll("channel 3", "-105");
    assertThat(plug.isOn(0)).isFalse();
  }

  private ShellySwitch open(Set<Integer> channels) {
    return new ShellySwitch(new ShellySpec("plug"), channels, bus, nanos::get);
  }

  private void pass(long millis) {
    nanos.addAndGet(millis * 1_000_000);
    plug.checkTimers();
  }
}
