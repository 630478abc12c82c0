package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.doNothing;
import static org.mockito.Mockito.mock;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.mockito.ArgumentCaptor;
import org.safecharge.hardware.emulation.EmulatedBus;
import org.safecharge.model.DeviceSpec;
import org.safecharge.simulation.TasmotaEmulator;
import org.safecharge.telemetry.TestPublisher;

class TasmotaSwitchTest {
  private final AtomicLong nanos = new AtomicLong();
  private final EmulatedBus bus = new EmulatedBus();
  private final TasmotaEmulator plug = new TasmotaEmulator("plug1", 1, nanos::get);
  private final List<String> powerCommands = new ArrayList<>();
  private final Switch driver =
      new TasmotaSwitch(new DeviceSpec.Tasmota("plug1"), Set.of(1), bus, nanos::get);

  TasmotaSwitchTest() {
    bus.subscribe("cmnd/plug1/POWER1", (payload, retained) -> powerCommands.add(payload));
  }

  private void renewFor(int rounds) throws DeviceException {
    for (int round = 0; round < rounds; round++) {
      pass(400);
      assertThat(driver.read()).containsEntry(1, OutputState.ON);
      driver.renewLease();
    }
  }

  private void pass(long millis) {
    nanos.addAndGet(Duration.ofMillis(millis).toNanos());
    plug.checkTimers();
  }

  @Test
  void renewsWithoutSayingOnAgain() throws Exception {
    plug.connect(bus);
    driver.set(1, true);
    renewFor(20);
    assertThat(powerCommands).containsOnlyOnce("ON");
  }

  @Test
  void aPlugThatOnlyOnRenewsIsNotRevivedAfterAFreeze() throws Exception {
    plug.restartTimerOnlyByOn();
    plug.connect(bus);
    driver.set(1, true);
    renewFor(20);

    pass(2000);
    assertThatThrownBy(driver::renewLease).hasMessageContaining("not renewed in time");
    assertThat(plug.isOn(0)).isFalse();
  }

  @Test
  void undoesASettingThatWouldTurnTheTimerIntoAnOn() throws Exception {
    plug.connect(bus);
    bus.publish("cmnd/plug1/PowerOnState", "5");
    driver.set(1, true);
    pass(2000);

    assertThat(plug.powerOnState()).isZero();
    assertThat(plug.isOn(0)).isFalse();
  }

  @Test
  void neverSwitchesOnWithoutAConfirmedTimer() {
    answer("PowerOnState", "{\"PowerOnState\":0}");
    answer("PulseTime1", "{\"PulseTime1\":{\"Set\":0,\"Remaining\":0}}");

    assertThatThrownBy(() -> driver.set(1, true)).hasMessageContaining("PulseTime1 20");
    assertThat(powerCommands).isEmpty();
  }

  @Test
  void takesNeitherAnEarlierResultNorRubbishForTheAnswer() throws Exception {
    for (String rubbish : List.of("", "null", "{", "[".repeat(2000), "{\"POWER2\":\"OFF\"}")) {
      answer("POWER1", rubbish);
    }
    plug.connect(bus);
    assertThat(driver.read()).containsEntry(1, OutputState.OFF);
    bus.publish("stat/plug1/RESULT", "{\"POWER\":\"OFF\"}");
    plug.force(0, true);

    assertThat(driver.read()).containsEntry(1, OutputState.ON);
  }

  @Test
  void commandsAreNotRetained() throws Exception {
    try (TasmotaStand stand = new TasmotaStand()) {
      stand.driver().set(1, true);
      stand.unplug();
      stand.relays().force(0, false);
      stand.plugIn();
      assertThat(stand.driver().read()).containsEntry(1, OutputState.OFF);
    }
  }

  @Test
  void aRetainedResultIsNoReadBack() throws Exception {
    try (TasmotaStand stand = new TasmotaStand();
        TestPublisher other = new TestPublisher(stand.brokerUrl())) {
      stand.unplug();
      // A broker marks it as retained only if it was there before the driver subscribed.
      other.publishRetained("stat/strip/RESULT", "{\"POWER1\":\"OFF\",\"POWER3\":\"OFF\"}");
      assertThatThrownBy(stand.driver()::read).hasMessageContaining("\"POWER1\" was not confirmed");
    }
  }

  @Test
  void aRetainedResultCountsForNothingEvenAfterTheQuestion() throws Exception {
    MessageBus slowToReplay = mock(MessageBus.class);
    ArgumentCaptor<MessageBus.Handler> results = ArgumentCaptor.forClass(MessageBus.Handler.class);
    doNothing().when(slowToReplay).subscribe(anyString(), results.capture());
    doAnswer(
            question -> {
              results.getValue().onMessage("{\"POWER\":\"OFF\"}", true);
              results.getValue().onMessage("{\"POWER\":\"ON\"}", false);
              return null;
            })
        .when(slowToReplay)
        .publish(anyString(), anyString());
    Switch asking =
        new TasmotaSwitch(new DeviceSpec.Tasmota("plug1"), Set.of(1), slowToReplay, nanos::get);

    assertThat(asking.read()).containsEntry(1, OutputState.ON);
  }

  private void answer(String command, String result) {
    bus.subscribe(
        "cmnd/plug1/" + command, (payload, retained) -> bus.publish("stat/plug1/RESULT", result));
  }
}
