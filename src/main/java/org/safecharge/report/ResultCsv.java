package org.safecharge.report;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

/** Writes the CSV files of a run's results. A file that would have no rows is left out. */
final class ResultCsv {
  private ResultCsv() {}

  static void write(RunHistory history, RunFolder folder) throws IOException {
    if (!history.fieldSamples().isEmpty() || !history.nodeSamples().isEmpty()) {
      folder.csv(
          "charger-samples.csv",
          "charger,level,node,distance_m,angle_deg,power_mw,emr_uw_cm2,readings,standard_error,ambient_uw_cm2",
          csv -> chargerSamples(csv, history));
    }
    if (history.refit().isPresent()) {
      folder.csv(
          "fits.csv",
          "charger,"
              + (new Refitting(history).quantity() == Quantity.EMR
                  ? "alpha_uw_cm2_m2"
                  : "alpha_mw_m2")
              + ",alpha_low,alpha_high,beta_m,beta_low,beta_high,beta_source,rmse_db,samples",
          csv ->
              history
                  .refit()
                  .orElseThrow()
                  .calibration()
                  .chargers()
                  .forEach((id, fit) -> fit(csv, id, fit)));
    }
    if (history.refit().isPresent()
        || history.began().calibration() != null
        || history.events().last(RunEvent.ModelRaised.class).isPresent()
        || !history.events().contradictions().isEmpty()) {
      folder.csv(
          "models.csv",
          "charger,model,alpha_mw_m2,beta_m,heading_deg,range_m,sector_deg,leakage,keep_out_m,shoulders,emr_per_power,echo_sqrt_mw,surveyed",
          csv -> {
            models(csv, "earlier", history.earlierModel());
            models(csv, "best fit", history.bestModel());
            models(
                csv,
                "envelope",
                history.refit().map(Refit::envelope).orElseGet(history::earlierModel));
            history
                .events()
                .last(RunEvent.ModelContradicted.class)
                .ifPresent(last -> models(csv, "raised by a reading", last.envelope()));
            for (Trial trial : history.trials()) {
              trial
                  .raised()
                  .ifPresent(
                      raised ->
                          models(
                              csv,
                              "raised after trial " + trial.began().number(),
                              raised.envelope()));
            }
          });
    }
    if (!history.survey().checks().isEmpty()) {
      folder.csv(
          "survey.csv",
          "charger,x_m,y_m,emr_uw_cm2,readings,standard_error,predicted_uw_cm2,bound_uw_cm2,deviations",
          csv -> history.survey().checks().forEach(check -> surveyed(csv, check)));
    }
    if (!history.drift().isEmpty()) {
      folder.csv(
          "drift.csv",
          "charger,finding,change_db,turn_deg,powers",
          csv ->
              history
                  .drift()
                  .forEach(
                      drift ->
                          csv.row(
                              drift.chargerId(),
                              drift.kind(),
                              drift.changeDb(),
                              drift.turnDeg(),
                              drift.poweredId())));
    }
    List<Trial> trials = history.trials();
    if (trials.stream()
        .anyMatch(trial -> trial.planned().isPresent() || trial.applied().isPresent())) {
      folder.csv(
          "plans.csv",
          "trial,stage,problem,algorithm,objective,bound," + CertificateCells.COLUMNS,
          csv -> trials.forEach(trial -> plan(csv, trial)));
    }
    if (trials.stream().anyMatch(trial -> !trial.nodes().isEmpty())) {
      folder.csv(
          "nodes.csv",
          "trial,limit_uw_cm2,algorithm,node,predicted_utility,measured_utility",
          csv -> trials.forEach(trial -> nodes(csv, trial)));
    }
    for (Trial trial : trials) {
      if (!trial.sweep().isEmpty()) {
        folder.csv(
            "sweep-" + trial.began().number() + ".csv",
            "x_m,y_m,emr_uw_cm2,role" + (trial.hasHeights() ? ",z_m" : ""),
            csv -> sweep(csv, trial));
      }
    }
  }

  private static void chargerSamples(Csv csv, RunHistory history) {
    double ambientEmr = history.earlierModel().limit().ambientEmr();
    for (RunEvent.FieldSampled sample : history.fieldSamples()) {
      Observation emr = sample.emr();
      csv.row(
          sample.chargerId(),
          sample.level(),
          null,
          sample.distanceM(),
          sample.angleDeg(),
          null,
          emr,
          emr == null ? 0 : emr.readings(),
          emr == null ? null : emr.standardError(),
          ambientEmr);
    }
    for (RunEvent.PowerSampled sample : history.powerSamples()) {
      nodeSample(
          csv,
          new RunEvent.NodeSampled(
              sample.chargerId(), sample.level(), sample.nodeId(), sample.powerMw()),
          sample.distanceM(),
          sample.angleDeg());
    }
    Bench bench = history.began().bench();
    Map<String, Point> nodePositions =
        bench.nodes().stream().collect(Collectors.toMap(Node::id, Node::position));
    for (RunEvent.NodeSampled sample : history.nodeSamples()) {
      Charger charger = bench.chargers().get(bench.indexOfCharger(sample.chargerId()));
      Point at = Objects.requireNonNull(nodePositions.get(sample.nodeId()));
      nodeSample(csv, sample, charger.position().distanceTo(at), charger.offAxisDeg(at));
    }
  }

  private static void surveyed(Csv csv, SurveyRecord.Check check) {
    OptionalDouble deviations = check.deviations();
    csv.row(
        check.prediction().chargerId(),
        check.point().x(),
        check.point().y(),
        check.emr(),
        check.emr().readings(),
        check.emr().standardError(),
        check.prediction().expectedEmr(),
        check.prediction().boundEmr(),
        deviations.isPresent() ? deviations.getAsDouble() : null);
  }

  private static void nodeSample(
      Csv csv, RunEvent.NodeSampled sample, double distanceM, double angleDeg) {
    Observation power = sample.powerMw();
    csv.row(
        sample.chargerId(),
        sample.level(),
        sample.nodeId(),
        distanceM,
        angleDeg,
        power,
        null,
        power == null ? 0 : power.readings(),
        power == null ? null : power.standardError(),
        null);
  }

  private static void fit(Csv csv, String chargerId, ChargerFit fit) {
    Interval alpha = fit.alphaInterval();
    Interval beta = fit.betaInterval();
    csv.row(
        chargerId,
        fit.alpha(),
        alpha == null ? null : alpha.low(),
        alpha == null ? null : alpha.high(),
        fit.beta(),
        beta == null ? null : beta.low(),
        beta == null ? null : beta.high(),
        fit.betaSource(),
        fit.rmseDb(),
        fit.samples());
  }

  private static void models(Csv csv, String name, Bench bench) {
    for (Charger charger : bench.chargers()) {
      ChargerModel model = charger.model();
      String shoulders =
          model.shoulders().stream()
              .map(lobe -> lobe.sectorDeg() + " deg: " + lobe.share())
              .collect(Collectors.joining(" | "));
      csv.row(
          charger.id(),
          name,
          model.alpha(),
          model.betaM(),
          charger.headingDeg(),
          model.rangeM(),
          model.sectorDeg(),
          model.leakage(),
          model.keepOutM(),
          shoulders,
          bench.emrPerPower(),
          model.echo(),
          charger.survey() != null);
    }
  }

  private static void plan(Csv csv, Trial trial) {
    int number = trial.began().number();
    trial
        .planned()
        .ifPresent(
            planned ->
                CertificateCells.rows(
                    csv,
                    trial.safetyModel(),
                    planned.plan().certificate(),
                    number,
                    "planned",
                    planned.problem(),
                    trial.began().algorithm(),
                    planned.plan().objective(),
                    planned.plan().bound()));
    trial
        .applied()
        .ifPresent(
            applied ->
                CertificateCells.rows(
                    csv,
                    trial.safetyModel(),
                    applied.certificate(),
                    number,
                    "applied",
                    null,
                    null,
                    null,
                    null));
  }

  private static void nodes(Csv csv, Trial trial) {
    for (RunEvent.NodeMeasured node : trial.nodes()) {
      csv.row(
          trial.began().number(),
          trial.began().limitEmr(),
          trial.began().algorithm(),
          node.nodeId(),
          node.predictedUtility(),
          node.measuredUtility());
    }
  }

  /**
   * The reading that tripped the bench is a row too: without it, a failed sweep would only have
   * holes.
   */
  private static void sweep(Csv csv, Trial trial) {
    int columns = trial.hasHeights() ? 5 : 4;
    for (SweepPoint point : trial.sweep()) {
      boolean leftOut = point.emr() == null && point.role() == SweepPoint.Role.EXCLUDED;
      @Nullable Object[] cells = {
        point.point().x(),
        point.point().y(),
        leftOut ? "excluded" : point.emr(),
        point.role(),
        point.heightM()
      };
      csv.row(Arrays.copyOf(cells, columns));
    }
    for (RunEvent.LimitExceeded excess : trial.events().all(RunEvent.LimitExceeded.class)) {
      if (excess.position() != null) {
        @Nullable Object[] cells = {
          excess.position().x(),
          excess.position().y(),
          excess.observation(),
          "trip",
          excess.heightM() == null ? "unknown" : excess.heightM()
        };
        csv.row(Arrays.copyOf(cells, columns));
      }
    }
  }
}
