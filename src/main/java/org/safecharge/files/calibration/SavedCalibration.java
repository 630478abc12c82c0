package org.safecharge.files.calibration;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;

/**
 * What a calibration file holds.
 *
 * @param calibration the fits, and the ambient field that was subtracted from their samples
 * @param emrPerPower null unless paired samples fitted it
 * @param source where the samples came from, in words: a file's name or a run's id
 * @param headings by charger id; a charger left out had its angles taken from whatever heading its
 *     bench file states
 * @param heightM of the chargers above the floor, if the bench stated it
 */
public record SavedCalibration(
    Calibration calibration,
    Quantity quantity,
    @Nullable EmrPerPowerFit emrPerPower,
    boolean simulated,
    String source,
    Map<String, Heading> headings,
    @Nullable Double heightM) {

  /**
   * How a charger stood while it was sampled.
   *
   * @param statedDeg the heading in its bench file
   * @param anglesFromDeg the bearing of the samples' zero angle, which differs where an earlier
   *     calibration had corrected the heading
   */
  public record Heading(double statedDeg, double anglesFromDeg) {}

  public SavedCalibration {
    headings = Map.copyOf(headings);
  }

  /** A calibration that is tied to no bench's headings. */
  public SavedCalibration(
      Calibration calibration,
      Quantity quantity,
      @Nullable EmrPerPowerFit emrPerPower,
      boolean simulated,
      String source) {
    this(calibration, quantity, emrPerPower, simulated, source, Map.of(), null);
  }

  /**
   * Records the headings, so that a heading error is applied exactly once however often the bench
   * is calibrated.
   *
   * @param stated {@link BenchSetup#stated}
   * @param anglesFrom the same chargers, with the headings that the samples' angles were taken from
   */
  public SavedCalibration takenOn(Bench stated, Bench anglesFrom) {
    Map<String, Heading> taken = new HashMap<>();
    for (int i = 0; i < stated.chargers().size(); i++) {
      Charger charger = stated.chargers().get(i);
      if (calibration.chargers().containsKey(charger.id())) {
        taken.put(
            charger.id(),
            new Heading(charger.headingDeg(), anglesFrom.chargers().get(i).headingDeg()));
      }
    }
    return new SavedCalibration(
        calibration, quantity, emrPerPower, simulated, source, taken, heightM);
  }

  public SavedCalibration atHeight(@Nullable Double statedM) {
    return new SavedCalibration(
        calibration, quantity, emrPerPower, simulated, source, headings, statedM);
  }

  /** A survey maps the floor's echo, which moves with the chargers' height. */
  public boolean holdsAtHeight(@Nullable Double statedM) {
    return heightM == null
        || statedM == null
        || heightM.equals(statedM)
        || calibration.chargers().values().stream().allMatch(fit -> fit.survey() == null);
  }

  /**
   * The best fit and the envelope of a bench as its file states it.
   *
   * @throws BadInputException if the calibration does not belong to that bench
   */
  public Refit applyTo(Bench stated) {
    return new CalibrationOnBench(this, stated).refit();
  }
}
