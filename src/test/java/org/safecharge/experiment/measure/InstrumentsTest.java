package org.safecharge.experiment.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.experiment.LightBench;
import org.safecharge.experiment.history.Observation;
import org.safecharge.hardware.Pace;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.operator.Answer;

/** Measurements in virtual time, of a source that sends scripted values at a steady rate. */
class InstrumentsTest {
  private static final double ERROR_CODE_MW = Math.pow(10, 12.7);

  @TempDir Path folder;
  private LightBench bench;
  private long nanos;
  private int sent;

  @BeforeEach
  void start() throws Exception {
    bench = new LightBench(LightBench.eightChargers(folder), 0, folder);
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  /** Node n1 and the probe both send {@code values}, by the reading's number from 1. */
  private Rig rig(Duration period, IntToDoubleFunction values) {
    ReadingInbox inbox = new ReadingInbox(() -> nanos);
    Pace pace =
        span -> {
          nanos += span.toNanos();
          while ((sent + 1) * period.toNanos() <= nanos) {
            double value = values.applyAsDouble(++sent);
            inbox.accept(Reading.fresh(Reading.Kind.NODE_POWER, "n1", value, nanos, Instant.EPOCH));
            inbox.accept(
                Reading.fresh(Reading.Kind.METER_EMR, "probe", value, nanos, Instant.EPOCH));
          }
        };
    return new Rig(bench.interlock, inbox, prompt -> new Answer.Done(), pace, reading -> {});
  }

  private Instruments instruments(
      Duration settle, int samples, Duration period, IntToDoubleFunction values) {
    return new Instruments(
        rig(period, values),
        new Sampling(settle, samples, samples, Duration.ofSeconds(60)),
        bench.interlock.model().meter("probe").orElseThrow(),
        () -> {});
  }

  private Instruments tenSamplesOf(IntToDoubleFunction values) {
    return instruments(Duration.ZERO, 10, Duration.ofSeconds(1), values);
  }

  private Observation readNode(Instruments instruments) throws Exception {
    return instruments.nodes().readAt("n1", new Point(1, 1)).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"200, 5, 50", "2000, 5, 500", "0, 1, 20", "0, 10, 3000", "5000, 1, 10"})
  void aPointTakesLittleMoreThanItsSettlingAndSamples(long settleMs, int samples, long periodMs)
      throws Exception {
    Instruments instruments =
        instruments(Duration.ofMillis(settleMs), samples, Duration.ofMillis(periodMs), n -> 1);
    assertThat(instruments.readMeterAt(new Point(1, 1), 1).orElseThrow().readings())
        .isEqualTo(samples);
    assertThat(nanos / 1e6 / (settleMs + samples * periodMs)).isBetween(1.0, 1.2);
  }

  @Test
  void aSilentSourceIsGivenExactlyTheTimeout() throws Exception {
    Instruments instruments = instruments(Duration.ofSeconds(2), 5, Duration.ofHours(1), n -> 1);
    assertThat(instruments.readMeterAt(new Point(1, 1), 1)).isEmpty();
    assertThat(Duration.ofNanos(nanos)).hasSeconds(62);
  }

  @Test
  void theInboxNamesOnlyTheNodesThatAreStillAwaited() {
    ReadingInbox inbox = new ReadingInbox(() -> nanos);
    try (ReadingInbox.Window window =
        inbox.open(Reading.Kind.NODE_POWER, List.of("n1", "n2"), 1, null, any -> true)) {
      nanos += Duration.ofSeconds(7).toNanos();
      inbox.accept(Reading.fresh(Reading.Kind.NODE_POWER, "n1", 1, nanos, Instant.EPOCH));

      assertThat(window.readings().get("n1")).hasSize(1);
      assertThat(inbox.awaited())
          .contains(
              new ReadingInbox.Awaited(
                  Reading.Kind.NODE_POWER, List.of("n2"), false, Duration.ofSeconds(7)));
    }
    assertThat(inbox.awaited()).isEmpty();
  }

  @Test
  void anImpossibleNodeValueIsNamedAndDoesNotCount() throws Exception {
    Instruments instruments = tenSamplesOf(n -> n % 4 == 0 ? ERROR_CODE_MW : 2);
    assertThat(readNode(instruments))
        .extracting(Observation::value, Observation::readings)
        .containsExactly(2.0, 10);
    assertThat(instruments.nodes().warnings())
        .singleElement()
        .asString()
        .contains("Node n1 sent 3 readings", "(127 dBm)", "more than the chargers could deliver");
  }

  @Test
  void aNodeThatSendsOnlyErrorCodesIsMissing() throws Exception {
    assertThat(tenSamplesOf(n -> ERROR_CODE_MW).nodes().readAt("n1", new Point(1, 1))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"255, far above", "0, far below"})
  void aLoneWildValueIsLeftOut(double wildMw, String cause) throws Exception {
    Instruments instruments = tenSamplesOf(n -> n == 4 ? wildMw : 2);
    assertThat(readNode(instruments).value()).isEqualTo(2);
    assertThat(instruments.nodes().warnings())
        .singleElement()
        .asString()
        .contains("1 reading", cause);
  }

  @Test
  void samplesThatDoNotAgreeAreAllKept() throws Exception {
    Instruments instruments = tenSamplesOf(n -> n % 2 == 0 ? 50 : 2);
    assertThat(readNode(instruments).value()).isEqualTo(26);
    assertThat(instruments.nodes().warnings()).isEmpty();
  }

  @Test
  void aMetersHighReadingAlwaysCounts() throws Exception {
    Instruments instruments = tenSamplesOf(n -> n == 4 ? ERROR_CODE_MW : 2);
    assertThat(instruments.readMeterAt(new Point(1, 1), 1).orElseThrow().value())
        .isGreaterThan(ERROR_CODE_MW / 11);
  }

  @Test
  void whatIsPossibleGrowsWithTheBenchsScaleButNeverFallsUnderThePhysics() {
    assertThat(NodeScreen.maxPowerMw(withAlpha(1e-6))).isEqualTo(8 * 3000);
    Bench large = withAlpha(1e9);
    assertThat(NodeScreen.maxPowerMw(large))
        .isGreaterThan(8 * large.chargers().get(0).model().onAxisMw(0));
  }

  private Bench withAlpha(double alpha) {
    Bench model = bench.interlock.model();
    return model.withChargers(
        model.chargers().stream()
            .map(charger -> charger.withModel(charger.model().withFalloff(alpha, 0.6)))
            .toList());
  }
}
