package org.safecharge.hardware.tasmota;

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
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.ArgumentCaptor;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Permit;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.TasmotaStand;
import org.safecharge.hardware.emulation.EmulatedBus;
import org.safecharge.telemetry.TestPublisher;

class TasmotaSwitchTest {
  private static final String STATE_TEXT = "{\"StateText1\":\"OFF\",\"StateText2\":\"ON\"}";
  private final AtomicLong nanos = new AtomicLong();
  private final EmulatedBus bus = new EmulatedBus();
  private final TasmotaEmulator plug = new TasmotaEmulator("plug1", 1, nanos::get).withoutDelays();
  private final List<String> powerCommands = new ArrayList<>();
  private final Switch driver =
      new TasmotaSwitch(new TasmotaSpec("plug1"), Set.of(1), bus, nanos::get);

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
    assertThat(powerCommands).containsOnlyOnce("1");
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
    answer("Backlog0", "{\"PowerOnState\":0}");
    answer("Backlog0", "{\"PulseTime1\":{\"Set\":0,\"Remaining\":0}}");

    assertThatThrownBy(() -> driver.set(1, true)).hasMessageContaining("PulseTime1 20");
    assertThat(powerCommands).isEmpty();
  }

  @Test
  void takesNeitherAnEarlierResultNorRubbishForTheAnswer() throws Exception {
    for (String rubbish : List.of("", "null", "{", "[".repeat(2000), "{\"POWER2\":\"OFF\"}")) {
      answer("Backlog0", rubbish);
    }
    plug.connect(bus);
    assertThat(driver.read()).containsEntry(1, OutputState.OFF);
    bus.publish("stat/plug1/RESULT", STATE_TEXT);
    bus.publish("stat/plug1/RESULT", state("OFF"));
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
      other.publishRetained("stat/strip/RESULT", STATE_TEXT);
      assertThatThrownBy(stand.driver()::read)
          .hasMessageContaining("\"StateText\" was not confirmed");
    }
  }

  @Test
  void aRetainedResultCountsForNothingEvenAfterTheQuestion() throws Exception {
    MessageBus slowToReplay = mock(MessageBus.class);
    ArgumentCaptor<MessageBus.Handler> results = ArgumentCaptor.forClass(MessageBus.Handler.class);
    doNothing().when(slowToReplay).subscribe(anyString(), results.capture());
    doAnswer(
            question -> {
              results.getValue().onMessage(STATE_TEXT, false);
              results.getValue().onMessage(state("OFF"), true);
              results.getValue().onMessage(state("ON"), false);
              return null;
            })
        .when(slowToReplay)
        .publish(anyString(), anyString());
    Switch asking =
        new TasmotaSwitch(new TasmotaSpec("plug1"), Set.of(1), slowToReplay, nanos::get);

    assertThat(asking.read()).containsEntry(1, OutputState.ON);
  }

  private void answer(String command, String result) {
    bus.subscribe(
        "cmnd/plug1/" + command, (payload, retained) -> bus.publish("stat/plug1/RESULT", result));
  }

  @ParameterizedTest
  @CsvSource({"Aus,An", "0,1", "ON,OFF"})
  void followsAChangedStateText(String off, String on) throws Exception {
    plug.connect(bus);
    driver.allOff();
    bus.publish("cmnd/plug1/StateText1", off);
    bus.publish("cmnd/plug1/StateText2", on);

    driver.set(1, true);
    assertThat(plug.isOn(0)).isTrue();
    assertThat(driver.read()).containsEntry(1, OutputState.ON);
    driver.allOff();
    assertThat(plug.isOn(0)).isFalse();
    assertThat(driver.read()).containsEntry(1, OutputState.OFF);
  }

  @Test
  void oneWordForBothStatesIsNeverTakenForOff() throws Exception {
    plug.connect(bus);
    bus.publish("cmnd/plug1/StateText2", "OFF");
    plug.stick(0, true);

    assertThat(driver.read()).containsEntry(1, OutputState.UNKNOWN);
    assertThatThrownBy(driver::allOff).hasMessageContaining("StateText1 and StateText2 differ");
  }

  @Test
  void anOffDropsAnOnThatIsQueuedOnTheDevice() throws Exception {
    plug.withRoundTrip(Duration.ZERO).connect(bus);
    bus.publish("cmnd/plug1/Backlog", "State;".repeat(20) + "POWER1 1");
    List<String> reported = new CopyOnWriteArrayList<>();
    bus.subscribe("stat/plug1/POWER", (payload, retained) -> reported.add(payload));

    driver.allOff();
    // This runs whatever is still queued.
    bus.publish("cmnd/plug1/Backlog0", "State");
    driver.read();
    assertThat(reported).contains("OFF").doesNotContain("ON");
  }

  @Test
  void theLateResultOfAnAbandonedReadIsNoReadBack() throws Exception {
    assertThatThrownBy(
            () -> {
              AtomicBoolean asked = new AtomicBoolean();
              bus.subscribe("cmnd/plug1/Backlog0", (payload, retained) -> asked.set(true));
              Permit.runWhile(() -> !asked.get(), driver::read);
            })
        .isInstanceOf(Permit.WithdrawnException.class);
    answer("Backlog0", STATE_TEXT);
    answer("Backlog0", state("OFF"));
    plug.connect(bus);
    plug.force(0, true);

    assertThat(driver.read()).containsEntry(1, OutputState.ON);
  }

  @Test
  void theEmulatorTakesOnePacketAtATimeUnlessToldOtherwise() throws Exception {
    TasmotaEmulator real = new TasmotaEmulator("real", 1, nanos::get);
    real.connect(bus);
    long sentNanos = System.nanoTime();
    for (int packet = 0; packet < 10; packet++) {
      bus.publish("cmnd/real/State", "");
    }
    bus.publish("cmnd/real/POWER1", "1");

    Awaitility.await().until(() -> real.isOn(0));
    // A lower bound, which a slow machine cannot break.
    assertThat(Duration.ofNanos(System.nanoTime() - sentNanos))
        .isGreaterThan(Duration.ofMillis(500));
  }

  private static String state(String power) {
    return "{\"Uptime\":\"0T00:01:00\",\"POWER\":\"" + power + "\"}";
  }
}
