package org.safecharge.calibration.internal.echo;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.BetaSource;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.SurveyReading;
import org.safecharge.calibration.internal.Decibels;
import org.safecharge.calibration.internal.Staircase;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Lobe;
import org.safecharge.model.SmoothBeam;

/** Turns the readings of a room survey into each charger's fit. */
public final class SurveyFitter {
  private static final double INTERVAL_DEVIATIONS = 1.96;

  /** A beam must have been read this near its stated heading to be told from its side lobes. */
  private static final double MAX_OFF_AXIS_DEG = 25;

  private static final int MIN_READINGS = 2;

  /** Under this share of the power on the axis, a residual in dB tells of the echoes only. */
  private static final double MAIN_LOBE_SHARE = 0.25;

  private final Bench earlier;
  private final Map<String, List<SurveyReading>> byCharger;

  public SurveyFitter(Bench earlier, List<SurveyReading> readings) {
    this.earlier = earlier;
    this.byCharger =
        readings.stream()
            .filter(reading -> reading.censoring() != Censoring.UNKNOWN)
            .collect(Collectors.groupingBy(SurveyReading::chargerId));
  }

  public Calibration fit(double deviations) {
    List<Charger> usable = earlier.chargers().stream().filter(this::isUsable).toList();
    List<FieldSurvey> surveys =
        usable.isEmpty()
            ? List.of()
            : RoomFit.fit(usable.stream().map(this::amplitudes).toList(), deviations);
    List<ChargerFit> fitted =
        IntStream.range(0, usable.size())
            .parallel()
            .mapToObj(i -> fit(usable.get(i), surveys.get(i)))
            .toList();
    Map<String, ChargerFit> fits = new LinkedHashMap<>();
    for (Charger charger : earlier.chargers()) {
      int index = usable.indexOf(charger);
      fits.put(charger.id(), index < 0 ? unfitted(charger) : fitted.get(index));
    }
    return new Calibration(fits, earlier.limit().ambientEmr());
  }

  private List<SurveyReading> readingsOf(Charger charger) {
    return byCharger.getOrDefault(charger.id(), List.of());
  }

  private boolean isOverRange(Charger charger) {
    return readingsOf(charger).stream().anyMatch(one -> one.censoring() == Censoring.AT_LEAST);
  }

  private boolean isUsable(Charger charger) {
    return readingsOf(charger).size() >= MIN_READINGS
        && !isOverRange(charger)
        && readingsOf(charger).stream()
            .anyMatch(
                one ->
                    one.emr() > 0 && Math.abs(charger.offAxisDeg(one.point())) <= MAX_OFF_AXIS_DEG);
  }

  private RoomFit.Readings amplitudes(Charger charger) {
    List<SurveyReading> readings = readingsOf(charger);
    double strongest = readings.stream().mapToDouble(SurveyReading::emr).max().orElseThrow();
    double widthDeg =
        charger.model().lobes().stream()
            .filter(lobe -> lobe.share() > 0.5)
            .mapToDouble(Lobe::sectorDeg)
            .max()
            .orElseThrow();
    return new RoomFit.Readings(
        RoomFit.guess(charger.position(), charger.headingDeg(), charger.model().betaM(), widthDeg),
        readings.stream().map(reading -> spot(reading, 1e-3 * Math.sqrt(strongest))).toList());
  }

  private static FieldSurvey.Spot spot(SurveyReading reading, double minError) {
    double amplitude = Math.sqrt(reading.emr());
    return new FieldSurvey.Spot(
        reading.point(), amplitude, Math.max(minError, amplitude * reading.relativeError() / 2));
  }

  private ChargerFit fit(Charger charger, FieldSurvey survey) {
    SmoothBeam beam = survey.beam();
    EchoEnvelope sectors = new EchoEnvelope(survey, charger.headingDeg());
    DoubleSummaryStatistics distancesM = distancesM(charger);
    Envelope envelope = sectors.envelope(distancesM.getMin());
    for (SurveyReading one : readingsOf(charger)) {
      envelope =
          EchoEnvelope.reaching(
              envelope,
              charger.position().distanceTo(one.point()),
              charger.offAxisDeg(one.point()),
              one.emr());
    }
    double alpha = beam.strength() * beam.strength();
    double alphaSpread = Math.exp(2 * INTERVAL_DEVIATIONS * sectors.estimate().logStrengthSd());
    double betaSpreadM = INTERVAL_DEVIATIONS * sectors.estimate().betaSdM();
    return new ChargerFit(
        alpha,
        beam.betaM(),
        new Interval(alpha / alphaSpread, alpha * alphaSpread),
        new Interval(
            Math.max(Calibrator.BETA_FLOOR_M, beam.betaM() - betaSpreadM),
            beam.betaM() + betaSpreadM),
        beam.betaM() > Calibrator.BETA_FLOOR_M ? BetaSource.FITTED : BetaSource.FLOOR,
        mainLobeRmseDb(survey),
        survey.spots().size(),
        0,
        distancesM.getMin(),
        distancesM.getMax(),
        new Beam(
            sectors.turnDeg(),
            Math.min(360, beam.widthDeg()),
            beam.backShare(),
            Staircase.following(beam::share),
            List.of()),
        List.of(),
        envelope,
        List.of(),
        survey);
  }

  private static double mainLobeRmseDb(FieldSurvey survey) {
    SmoothBeam beam = survey.beam();
    return Math.sqrt(
        survey.spots().stream()
            .filter(spot -> spot.amplitude() > 0)
            .filter(
                spot ->
                    beam.share(beam.offAxisDeg(spot.point().x(), spot.point().y()))
                        >= MAIN_LOBE_SHARE)
            .mapToDouble(spot -> spot.amplitude() / beam.withFloor(beam.direct(spot.point())))
            .map(ratio -> Math.pow(2 * Decibels.of(ratio), 2))
            .average()
            .orElse(0));
  }

  private ChargerFit unfitted(Charger charger) {
    int count = readingsOf(charger).size();
    DoubleSummaryStatistics distancesM = distancesM(charger);
    return new ChargerFit(
        0,
        null,
        null,
        null,
        BetaSource.NONE,
        0,
        count,
        0,
        count == 0 ? 0 : distancesM.getMin(),
        count == 0 ? 0 : distancesM.getMax(),
        null,
        List.of(),
        null,
        List.of(
            isOverRange(charger)
                ? "the meter was over its range, so the survey cannot bound this charger"
                : "the survey has too few readings in front of it"));
  }

  private DoubleSummaryStatistics distancesM(Charger charger) {
    return readingsOf(charger).stream()
        .mapToDouble(one -> charger.position().distanceTo(one.point()))
        .summaryStatistics();
  }
}
