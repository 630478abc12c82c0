package org.safecharge.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

class NardaTest {
  private final NardaEmulator meter = new NardaEmulator();
  private final List<String> notices = new ArrayList<>();
  private final Tally tally = new Tally(notices::add);

  /** Hands over replies three bytes at a time. */
  private final class TricklingLink implements SerialLink {
    private java.nio.ByteBuffer waiting = java.nio.ByteBuffer.allocate(0);

    @Override
    public void write(byte[] bytes) {
      waiting = java.nio.ByteBuffer.wrap(meter.receive(bytes));
    }

    @Override
    public byte[] read(Duration timeout) {
      byte[] part = new byte[Math.min(3, waiting.remaining())];
      waiting.get(part);
      return part;
    }

    @Override
    public void discardInput() {
      waiting.position(waiting.limit());
    }

    @Override
    public void close() {}
  }

  @Test
  void readsTheTotalFieldInTheMetersUnitAndGivesTheKeysBack() throws Exception {
    meter.unit = "mW/cm^2";
    try (Instrument.Session session = start()) {
      assertThat(session.read())
          .containsExactly(
              new InstrumentSample(
                  Reading.Kind.METER_EMR, "m1", Censoring.EXACT, 19.41, "mW/cm^2"));
    }
    assertThat(meter.commands).startsWith("REMOTE ON").endsWith("MEAS?", "REMOTE OFF");
  }

  @Test
  void readsAndResetsPeaksOnAMeterThatRefusesActualValues() throws Exception {
    meter.knowsActual = false;
    try (Instrument.Session session = start()) {
      assertThat(session.read()).hasSize(1);
      assertThat(meter.commands).contains("RESULT_TYPE MAX").endsWith("MEAS?", "RESET_MAX");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"412", "0"})
  void aLoneIntegerIsAnErrorAndNeverAReading(String reply) throws IOException {
    try (Instrument.Session session = start()) {
      meter.measurement = reply;
      assertThatThrownBy(this::start).hasMessageContaining("error " + reply);
      meter.remote = true;
      assertThatThrownBy(session::read).hasMessageContaining("error " + reply);
    }
  }

  @Test
  void theMeterDoesNotStopMeasuringToZeroItself() throws Exception {
    try (Instrument.Session session = start()) {
      meter.zeroingIsDue = true;
      assertThat(session.read()).extracting(InstrumentSample::value).containsExactly(19.41);
    }
    assertThat(notices).isEmpty();
  }

  @Test
  void warnsOfAMeterThatKeepsItsAutoZero() throws Exception {
    meter.knowsAutoZero = false;
    try (Instrument.Session session = start()) {
      assertThat(session.read()).hasSize(1);
    }
    assertThat(notices).singleElement().asString().contains("auto-zero");
  }

  @Test
  void refusesAUnitThatIsNoField() {
    meter.unit = "%";
    assertThatThrownBy(this::start).hasMessageContaining("set it to V/m");
    assertThat(meter.remote).isFalse();
  }

  @Test
  void survivesSeededNoiseAndReadsTheNextReply() throws Exception {
    Random random = new Random(550);
    try (Instrument.Session session = start()) {
      for (int round = 0; round < 2000; round++) {
        byte[] noise = new byte[8 + random.nextInt(600)];
        random.nextBytes(noise);
        meter.measurement = new String(noise, StandardCharsets.ISO_8859_1);
        try {
          assertThat(session.read()).isEmpty();
        } catch (IOException e) {
          assertThat(e).hasMessageContaining("with error");
        }
        meter.measurement = "2.5,0.0";
        assertThat(session.read()).extracting(InstrumentSample::value).containsExactly(2.5);
      }
    }
    assertThat(tally.of(Tally.Count.GARBLED)).isGreaterThan(1900);
  }

  private Instrument.Session start() throws IOException {
    return new Narda("m1", Duration.ZERO).start(new TricklingLink(), tally);
  }
}
