package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Falloff;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Lobe;

/** Applies a calibration's models to a bench. */
public final class Refitter {
  /** A charger this far below its earlier model is more likely faulty than that weak. */
  private static final double DEAD_SHARE = 0.25;

  /** A model's alpha must be positive, so a silent charger keeps this share of it. */
  private static final double SILENT_SHARE = 1e-9;

  /** People and sweeps go a little beyond the outermost device. */
  private static final double BORDER_M = 1;

  private static final double SAME_PLACE_M = 1e-3;

  private final Bench bench;
  private final double powerPerUnit;
  private final Set<String> warnings = new LinkedHashSet<>();

  public Refitter(Bench bench, Quantity measured) {
    this.bench = bench;
    this.powerPerUnit = measured == Quantity.EMR ? 1 / bench.emrPerPower() : 1;
  }

  public Refit apply(Calibration calibration) {
    Map<String, ChargerFit> fits = calibration.chargers();
    requireKnownChargers(fits.keySet());
    ChargerFit common =
        bench.indexOfCharger(Calibration.ALL) < 0 ? fits.get(Calibration.ALL) : null;
    Area area = Area.around(bench);
    double acrossM = Math.hypot(area.widthM(), area.heightM()) + BORDER_M;
    List<Charger> bestFits = new ArrayList<>();
    List<Charger> envelopes = new ArrayList<>();
    for (Charger earlier : bench.chargers()) {
      ChargerFit own = fits.get(earlier.id());
      ChargerFit fit = own == null ? common : own;
      if (fit == null) {
        bestFits.add(earlier);
        envelopes.add(earlier);
        continue;
      }
      String fitId = own == null ? Calibration.ALL : earlier.id();
      fit.warnings().forEach(warning -> warnings.add(fitId + ": " + warning));
      double rangeM = Math.max(earlier.model().rangeM(), Math.max(acrossM, fit.farthestM()));
      Charger spanning = earlier.withModel(earlier.model().withRange(rangeM));
      bestFits.add(bestFit(spanning.withSurvey(null), fit));
      envelopes.add(envelope(spanning, fit, own == null));
    }
    return new Refit(
        calibration,
        bench.withChargers(bestFits),
        bench.withChargers(envelopes),
        List.copyOf(warnings));
  }

  private void requireKnownChargers(Set<String> ids) {
    Set<String> known = bench.chargers().stream().map(Charger::id).collect(Collectors.toSet());
    for (String id : ids) {
      if (!known.contains(id) && !id.equals(Calibration.ALL)) {
        throw new BadInputException(
            "the calibration names charger "
                + id
                + ", which bench "
                + bench.name()
                + " does not have");
      }
    }
  }

  private Charger bestFit(Charger earlier, ChargerFit fit) {
    ChargerModel model = earlier.model().withEcho(0);
    if (fit.alpha() == 0) {
      boolean silent = fit.envelope() == null && fit.bounds() > 0;
      return silent
          ? earlier.withModel(model.withFalloff(SILENT_SHARE * model.alpha(), model.betaM()))
          : earlier;
    }
    Falloff curve = bestCurve(model, fit);
    model = model.withFalloff(curve.alpha(), curve.beta());
    Beam beam = fit.beam();
    if (beam == null || beam.sectorDeg() == null) {
      return earlier.withModel(model);
    }
    Double turnDeg = beam.headingErrorDeg();
    return turned(earlier, turnDeg == null ? 0 : turnDeg, withLobes(model, beam.lobes()));
  }

  private Falloff bestCurve(ChargerModel earlier, ChargerFit fit) {
    Double beta = fit.beta();
    return inPower(
            new Falloff(fit.alpha(), beta == null ? Calibrator.BETA_FLOOR_M : beta), earlier, fit)
        .get(0);
  }

  /**
   * A fit without a beta takes the earlier one, and is then matched at both ends of its samples.
   */
  private List<Falloff> inPower(Falloff curve, ChargerModel earlier, ChargerFit fit) {
    Falloff power = curve.times(powerPerUnit);
    return fit.beta() != null
        ? List.of(power)
        : List.of(
            power.withBeta(earlier.betaM(), fit.nearestM()),
            power.withBeta(earlier.betaM(), fit.farthestM()));
  }

  private Charger envelope(Charger earlier, ChargerFit fit, boolean common) {
    ChargerModel model = earlier.model();
    Envelope envelope = fit.envelope();
    if (envelope == null) {
      warn(earlier, "nothing was measured, so the envelope keeps the earlier model");
      return earlier;
    }
    List<Falloff> curves = new ArrayList<>();
    envelope.curves().forEach(curve -> curves.addAll(inPower(curve, model, fit)));
    boolean dead = seemsDead(model, fit);
    boolean keepsEarlier = dead || !envelope.trusted();
    // A heading error found on one charger may or may not be another's, so a common fit covers
    // both.
    double turnDeg = keepsEarlier || common ? 0 : envelope.turnDeg();
    double widerDeg = 2 * Math.abs(envelope.turnDeg() - turnDeg);
    List<Lobe> lobes = new ArrayList<>(envelope.lobes());
    lobes.replaceAll(lobe -> new Lobe(Math.min(360, lobe.sectorDeg() + widerDeg), lobe.share()));
    double echo = Math.sqrt(powerPerUnit) * envelope.echo();
    if (keepsEarlier) {
      echo = Math.max(echo, model.echo());
      String reason =
          dead
              ? "it gives under a quarter of the expected field and may be dead or blocked"
              : "its samples are too few to trust";
      warn(earlier, reason + ", so the envelope keeps at least the earlier model");
      curves.add(new Falloff(model.alpha(), model.betaM()));
      lobes.addAll(model.lobes());
    }
    if (fit.beam() == null) {
      warn(
          earlier,
          "its beam was not sampled, so the envelope is as strong in the unsampled directions");
    }
    Falloff cover = cover(curves, model.keepOutM(), Math.max(model.keepOutM(), model.rangeM()));
    return turned(
            earlier,
            turnDeg,
            withLobes(model.withFalloff(cover.alpha(), cover.beta()).withEcho(echo), lobes))
        .withSurvey(keepsEarlier ? null : survey(earlier, fit));
  }

  private @Nullable FieldSurvey survey(Charger charger, ChargerFit fit) {
    FieldSurvey survey = fit.survey();
    if (survey == null) {
      return null;
    }
    if (survey.beam().origin().distanceTo(charger.position()) > SAME_PLACE_M) {
      throw new BadInputException(
          "charger "
              + charger.id()
              + " was surveyed at "
              + survey.beam().origin()
              + " m, but now stands at "
              + charger.position()
              + " m. Its echoes have moved with it, so survey the room again");
    }
    return survey.times(powerPerUnit);
  }

  private boolean seemsDead(ChargerModel earlier, ChargerFit fit) {
    double distanceM = Math.max(earlier.keepOutM(), (fit.nearestM() + fit.farthestM()) / 2);
    return fit.alpha() > 0
        && bestCurve(earlier, fit).at(distanceM)
            < DEAD_SHARE * earlier.withEcho(0).onAxisMw(distanceM);
  }

  /**
   * The lowest single curve above all the others. The ratio of two such curves is monotonic in
   * distance, so one that is above another at both ends of a span is above it throughout; the
   * lowest passes through the highest value at each end.
   */
  private static Falloff cover(List<Falloff> curves, double fromM, double toM) {
    double near = curves.stream().mapToDouble(curve -> curve.at(fromM)).max().orElseThrow();
    double far = curves.stream().mapToDouble(curve -> curve.at(toM)).max().orElseThrow();
    double ratio = Math.sqrt(near / far);
    double betaM = ratio > 1 + 1e-9 ? (toM - ratio * fromM) / (ratio - 1) : curves.get(0).beta();
    Falloff unit = new Falloff(1, betaM);
    return unit.times((1 + 1e-12) * Math.max(near / unit.at(fromM), far / unit.at(toM)));
  }

  private static ChargerModel withLobes(ChargerModel model, List<Lobe> lobes) {
    List<Lobe> steps = model.withBeam(lobes.get(0).sectorDeg(), 0, lobes).lobes();
    Lobe last = steps.get(steps.size() - 1);
    List<Lobe> shoulders = steps.stream().skip(1).filter(lobe -> lobe.sectorDeg() < 360).toList();
    boolean leaks = steps.size() > 1 && last.sectorDeg() == 360;
    return model.withBeam(steps.get(0).sectorDeg(), leaks ? last.share() : 0, shoulders);
  }

  private static Charger turned(Charger charger, double turnDeg, ChargerModel model) {
    return new Charger(charger.id(), charger.position(), charger.headingDeg() + turnDeg, model);
  }

  private void warn(Charger charger, String warning) {
    warnings.add(charger.id() + ": " + warning);
  }
}
