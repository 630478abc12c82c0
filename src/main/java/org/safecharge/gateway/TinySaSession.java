package org.safecharge.gateway;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.model.Censoring;
import org.safecharge.model.Numbers;
import org.safecharge.model.Reading;

/**
 * Scans a channel around the chargers' frequency, and adds up its power. One point would miss most
 * of a spread-spectrum signal that is wider than the analyser's filter.
 */
final class TinySaSession implements Instrument.Session {
  private static final long STEP_HZ = 100_000;
  private static final int POINTS = 41;
  private static final double RAW_UNITS_PER_DB = 32;

  /** The screen cannot be locked, so a setting that someone changes there is put back. */
  private static final Duration SETTINGS_LIFETIME = Duration.ofSeconds(2);

  /** A slower scan could have begun before the chargers last changed. */
  private static final Duration MAX_SCAN_TIME = Duration.ofSeconds(1);

  private static final Pattern ZERO_LEVEL = Pattern.compile(" (-?\\d{1,3})dBm$");
  private static final Pattern BANDWIDTH = Pattern.compile(" ([1-9]\\d{2}(?:\\.\\d+)?)kHz$");

  /** The firmware has no overload flag, so a level over {@code maxDbm} is not trusted. */
  private enum Model {
    /** Its HIGH socket has no step attenuator, and the firmware aims for -25 dBm at the mixer. */
    BASIC("tinySA", -30),
    /** The top of the range that its makers advise, with 30 dB of its own attenuation. */
    ULTRA("tinySA Ultra", -10);

    final String title;
    final double maxDbm;

    Model(String title, double maxDbm) {
      this.title = title;
      this.maxDbm = maxDbm;
    }

    List<String> settings() {
      // Without "ultra on", the Ultra's input ends at 800 or 900 MHz.
      return this == BASIC
          ? List.of("mode high input", "attenuate 0")
          : List.of("mode low input", "ultra on", "lna off", "attenuate 30");
    }
  }

  private final TinySa meter;
  private final TinySaShell shell;
  private final Tally tally;
  private Model model = Model.BASIC;
  private double zeroLevelDb;
  private double bandwidthHz;
  private long configuredNanos;
  private long nextScanNanos = System.nanoTime();

  TinySaSession(TinySa meter, TinySaShell shell, Tally tally) {
    this.meter = meter;
    this.shell = shell;
    this.tally = tally;
  }

  void takeControl() throws IOException {
    shell.clearLine();
    String version = shell.ask("version");
    if (!version.startsWith("tinySA")) {
      throw new IOException("this is no tinySA: its version is '" + version + "'");
    }
    model = version.startsWith("tinySA4") ? Model.ULTRA : Model.BASIC;
    configure();
    tally.tell(
        "range",
        "The "
            + model.title
            + " reads up to "
            + Numbers.brief(meter.emrOf(milliwatts(model.maxDbm)))
            + " µW/cm² with this antenna and pad, and reports more as over range."
            + (model == Model.BASIC ? " Use its HIGH socket." : "")
            + " It sees one polarisation, and can read far below the total field.");
  }

  @Override
  public List<InstrumentSample> read() throws IOException, InterruptedException {
    TimeUnit.NANOSECONDS.sleep(nextScanNanos - System.nanoTime());
    if (System.nanoTime() - configuredNanos > SETTINGS_LIFETIME.toNanos()) {
      configure();
    }
    long startNanos = System.nanoTime();
    nextScanNanos = startNanos + meter.interval().toNanos();
    Optional<int[]> levels =
        shell.scan(meter.frequencyHz() - STEP_HZ * (POINTS / 2), STEP_HZ, POINTS);
    if (levels.isEmpty()) {
      tally.garbled("a scan was cut short; leave the tinySA's screen and buttons alone");
      configure();
      return List.of();
    }
    if (System.nanoTime() - startNanos > MAX_SCAN_TIME.toNanos()) {
      tally.add(Tally.Count.DROPPED, 1);
      tally.tell(
          "slow", "Scans that take over a second are dropped; load the tinySA's default preset");
      return List.of();
    }
    double socketMw = channelPowerMw(levels.get());
    Censoring censoring =
        socketMw > milliwatts(model.maxDbm) ? Censoring.AT_LEAST : Censoring.EXACT;
    return List.of(
        new InstrumentSample(
            Reading.Kind.METER_EMR, meter.meterId(), censoring, meter.emrOf(socketMw), "uW/cm2"));
  }

  /** It speaks only when asked, and holds nothing between scans. */
  @Override
  public void skipBacklog() {}

  /** Lets the display sweep again. */
  @Override
  public void close() {
    try {
      shell.ask("resume");
    } catch (IOException e) {
      // The analyser is gone.
    }
  }

  private void configure() throws IOException {
    for (String setting : model.settings()) {
      shell.set(setting);
    }
    // The pad is applied here, so a gain that is set on the analyser would count twice.
    for (String setting : List.of("ext_gain 0", "rbw 300", "pause")) {
      shell.set(setting);
    }
    zeroLevelDb = askNumber("zero ?", ZERO_LEVEL);
    bandwidthHz = 1000 * askNumber("rbw ?", BANDWIDTH);
    configuredNanos = System.nanoTime();
  }

  private double askNumber(String question, Pattern pattern) throws IOException {
    String answer = shell.ask(question);
    Matcher number = pattern.matcher(answer);
    if (!number.find()) {
      throw new IOException(
          "the tinySA answered '" + question + "' with '" + answer + "'; update its firmware");
    }
    return Double.parseDouble(number.group(1));
  }

  /** Neighbouring points overlap, so each counts for a step's share of the filter's width. */
  private double channelPowerMw(int[] rawLevels) {
    DoubleSummaryStatistics points =
        Arrays.stream(rawLevels)
            .mapToDouble(raw -> milliwatts(raw / RAW_UNITS_PER_DB - zeroLevelDb))
            .summaryStatistics();
    // A burst that only one point caught still counts in full.
    return Math.max(points.getSum() * STEP_HZ / bandwidthHz, points.getMax());
  }

  private static double milliwatts(double dbm) {
    return Math.pow(10, dbm / 10);
  }
}
