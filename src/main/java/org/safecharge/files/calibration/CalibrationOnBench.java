package org.safecharge.files.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Limit;
import org.safecharge.model.Numbers;

/**
 * Brings a bench to the headings, units and ambient field of a saved calibration, and applies it.
 */
record CalibrationOnBench(SavedCalibration saved, Bench stated) {
  private static final double SAME_HEADING_DEG = 1e-6;

  Refit refit() {
    EmrPerPowerFit ratio = saved.emrPerPower();
    double likely = ratio == null ? stated.emrPerPower() : ratio.emrPerPower();
    Interval interval = ratio == null ? null : ratio.interval();
    // Samples of EMR need no conversion, so only those of power inherit the ratio's error.
    double highest =
        interval != null && saved.quantity() == Quantity.POWER ? interval.high() : likely;
    Limit limit = limit(highest);
    Refit best = Calibrator.apply(asSampled(limit, likely), saved.calibration(), saved.quantity());
    Refit safe = Calibrator.apply(asSampled(limit, highest), saved.calibration(), saved.quantity());

    List<String> warnings = new ArrayList<>(safe.warnings());
    if (ratio != null) {
      ratio.warnings().forEach(warning -> warnings.add("emrPerPower: " + warning));
    }
    stated.chargers().stream()
        .filter(charger -> !isFitted(charger))
        .map(
            charger ->
                charger.id() + ": it is not in the calibration, so it keeps the bench file's model")
        .forEach(warnings::add);
    return new Refit(saved.calibration(), best.bestFit(), safe.envelope(), warnings);
  }

  private Limit limit(double emrPerPower) {
    double ambientEmr =
        saved.calibration().ambient() * (saved.quantity() == Quantity.EMR ? 1 : emrPerPower);
    if (ambientEmr <= stated.limit().ambientEmr()) {
      return stated.limit();
    }
    Limit limit = stated.limit().withAmbient(ambientEmr);
    if (limit.allowedEmr() <= 0) {
      throw new BadInputException(
          "its ambient field of "
              + Numbers.brief(ambientEmr)
              + " µW/cm² leaves nothing of the limit");
    }
    return limit;
  }

  private Bench asSampled(Limit limit, double emrPerPower) {
    double rescale = stated.emrPerPower() / emrPerPower;
    List<Charger> chargers = new ArrayList<>();
    for (Charger charger : stated.chargers()) {
      // A new ratio must not lower the EMR that the bench file claims. Where no samples say whether
      // the stated alpha was one of power or of EMR, the reading with more EMR holds.
      double factor = isFitted(charger) ? rescale : Math.max(1, rescale);
      chargers.add(
          new Charger(
              charger.id(),
              charger.position(),
              anglesFromDeg(charger),
              charger.model().times(factor)));
    }
    return new Bench(
        stated.name(),
        limit,
        emrPerPower,
        stated.utilityPerPower(),
        chargers,
        stated.nodes(),
        stated.meters());
  }

  private boolean isFitted(Charger charger) {
    Map<String, ChargerFit> fits = saved.calibration().chargers();
    return fits.containsKey(charger.id()) || fits.containsKey(Calibration.ALL);
  }

  private double anglesFromDeg(Charger charger) {
    SavedCalibration.Heading heading = saved.headings().get(charger.id());
    if (heading == null) {
      return charger.headingDeg();
    }
    if (Math.abs(Math.IEEEremainder(heading.statedDeg() - charger.headingDeg(), 360))
        > SAME_HEADING_DEG) {
      throw new BadInputException(
          "charger "
              + charger.id()
              + " was calibrated with the heading "
              + heading.statedDeg()
              + ", but now has "
              + charger.headingDeg()
              + ". The calibration corrects the heading by itself, so put the old value back;"
              + " if the charger was really turned, calibrate it again");
    }
    return heading.anglesFromDeg();
  }
}
