package org.safecharge.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Cli;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.Censoring;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.client.Telemetry;

class TinySaTest {
  /** -40 dBm behind 40 dB is 1 mW. A 2.15 dBi dipole collects from 140.1 cm² at 915 MHz. */
  private static final double EMR = 1000 / 140.1;

  private final List<String> notices = new ArrayList<>();
  private final Tally tally = new Tally(notices::add);

  @ParameterizedTest
  @CsvSource({"false, 0", "false, 2e6", "true, 0", "true, 2e6"})
  void readsACarrierOrASpreadSignalAndErrsSlightlyHigh(boolean ultra, double widthHz)
      throws Exception {
    TinySaEmulator analyser = new TinySaEmulator(ultra);
    analyser.signalWidthHz = widthHz;
    try (Instrument.Session session = start(analyser)) {
      InstrumentSample sample = next(session);
      assertThat(sample.censoring()).isEqualTo(Censoring.EXACT);
      // The filter's skirts add 6%, and the Ultra's noise a little more.
      assertThat(sample.value()).isBetween(EMR, EMR * 1.12);
    }
    assertThat(analyser.commands)
        .noneMatch(command -> command.contains("output"))
        .endsWith("resume");
    assertThat(notices).anyMatch(notice -> notice.contains("one polarisation"));
  }

  @ParameterizedTest
  @CsvSource({"false, -29", "false, 10", "true, -9", "true, 20"})
  void aLevelThatMayHaveSaturatedIsOverRange(boolean ultra, double dbm) throws Exception {
    TinySaEmulator analyser = new TinySaEmulator(ultra);
    analyser.signalDbm = dbm;
    assertThat(next(start(analyser)).censoring()).isEqualTo(Censoring.AT_LEAST);
  }

  /** The levels' low bytes take every value, so they include the frame's own marks. */
  @Test
  void noLevelIsMistakenForTheEndOfAScan() throws Exception {
    TinySaEmulator analyser = new TinySaEmulator(false);
    Instrument.Session session = start(analyser);
    for (int step = 0; step < 256; step++) {
      analyser.signalDbm = -40 - step / 32.0;
      assertThat(next(session).value())
          .isCloseTo(1.064 * EMR * Math.pow(10, -step / 320.0), withinPercentage(1));
    }
    assertThat(tally.of(Tally.Count.GARBLED)).isZero();
  }

  @Test
  void aTouchOnTheScreenCostsOneScanAndItsChangeIsUndone() throws Exception {
    TinySaEmulator analyser = new TinySaEmulator(true);
    Instrument.Session session = start(analyser);
    analyser.touched = true;
    analyser.externalGainDb = 30;
    assertThat(session.read()).isEmpty();
    assertThat(next(session).value()).isBetween(EMR, EMR * 1.12);
    assertThat(tally.of(Tally.Count.GARBLED)).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "--gain 2, gain and the pad",
    "--gain 2 --pad=-30, is a loss",
    "--gain NaN --pad 30, --gain must be",
    "--gain 2 --pad 30 --frequency 915e6, MHz"
  })
  void refusesFiguresThatWouldScaleEveryReading(String options, String cause) {
    Cli cli =
        Cli.run(
            (Object[])
                ("gateway config/every-device.yaml --tinysa absent --url nowhere " + options)
                    .split(" ", -1));
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains(cause);
  }

  @Test
  void theCommandPublishesFromAPseudoTerminal() throws Exception {
    Heard heard = new Heard();
    try (Mosquitto broker = Mosquitto.start();
        Telemetry telemetry =
            Telemetry.connect(
                "every-device", MqttSettings.outside(broker.url()), broker.url(), heard);
        PseudoTerminal terminal = PseudoTerminal.serving(new TinySaEmulator(true))) {
      Cli cli =
          Cli.run(
              "gateway",
              "config/every-device.yaml",
              "--tinysa",
              terminal.path(),
              "--gain",
              2.15,
              "--pad",
              40,
              "--url",
              broker.url(),
              "--count",
              2);
      assertThat(cli.status()).as(cli.err()).isZero();
      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> telemetry.received() >= 2 && heard.urgent.size() >= 2);
      assertThat(heard.urgent)
          .allSatisfy(reading -> assertThat(reading.value()).isBetween(EMR, EMR * 1.12));
    }
  }

  private Instrument.Session start(TinySaEmulator analyser) throws IOException {
    return new TinySa("m1", Duration.ZERO, 2.15, 40, 915_000_000)
        .start(new Trickle(analyser), tally);
  }

  /** A scan that a busy machine holds up is dropped, so a second try is allowed. */
  private static InstrumentSample next(Instrument.Session session) throws Exception {
    List<InstrumentSample> samples = session.read();
    return (samples.isEmpty() ? session.read() : samples).get(0);
  }

  /** Gives the analyser's bytes one at a time, and never discards any. */
  private static final class Trickle implements SerialLink {
    private final TinySaEmulator analyser;
    private final Deque<Byte> unread = new ArrayDeque<>();

    Trickle(TinySaEmulator analyser) {
      this.analyser = analyser;
    }

    @Override
    public void write(byte[] bytes) {
      for (byte next : analyser.receive(bytes)) {
        unread.add(next);
      }
    }

    @Override
    public byte[] read(Duration timeout) {
      return unread.isEmpty() ? new byte[0] : new byte[] {unread.remove()};
    }

    @Override
    public void discardInput() {}

    @Override
    public void close() {}
  }
}
