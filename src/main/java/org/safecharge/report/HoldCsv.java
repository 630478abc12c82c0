package org.safecharge.report;

import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.HoldSeries;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Certificate;
import org.safecharge.journal.Journal;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;

/** Writes the CSV files of a run's holds. */
final class HoldCsv {
  private HoldCsv() {}

  /** Returns the holds' sections too, so that their intervals are read only once. */
  static List<HoldSection> write(Journal journal, StoredRun run, RunFolder folder)
      throws IOException {
    List<Trial> held = run.trials().stream().filter(Trial::isHeld).toList();
    if (held.isEmpty()) {
      return List.of();
    }
    Map<Integer, HoldSeries> byTrial = new HashMap<>();
    folder.csv(
        "hold.csv",
        "trial,at,held_s,interval_s,node,power_mw,readings,expected_mw,energy_j",
        csv ->
            journal.forEachInterval(
                run.summary().id(),
                0,
                row -> {
                  HoldInterval interval = HoldInterval.of(row);
                  HoldSeries.addTo(byTrial, interval);
                  intervalRows(csv, row.at(), interval);
                }));
    folder.csv(
        "hold-levels.csv",
        "trial,held_s,charger,level,certified_level,bound_uw_cm2",
        csv -> held.forEach(trial -> levelRows(csv, trial)));
    if (held.stream()
        .anyMatch(trial -> trial.events().last(RunEvent.HoldReplanned.class).isPresent())) {
      folder.csv(
          "hold-gains.csv",
          "trial,held_s,node,departed,charger,power_mw",
          csv -> held.forEach(trial -> gainRows(csv, trial)));
    }
    return HoldSection.of(held, byTrial);
  }

  private static void intervalRows(Csv csv, Instant at, HoldInterval interval) {
    for (HoldInterval.NodePower node : interval.nodes()) {
      Observation powerMw = node.powerMw();
      csv.row(
          interval.trial(),
          at,
          interval.heldSeconds(),
          interval.seconds(),
          node.nodeId(),
          powerMw,
          powerMw == null ? 0 : powerMw.readings(),
          node.expectedMw(),
          node.energyJ());
    }
  }

  private static void levelRows(Csv csv, Trial trial) {
    List<Charger> chargers = trial.bestModel().chargers();
    for (RunEvent.HoldApplied applied : trial.events().all(RunEvent.HoldApplied.class)) {
      Certificate certificate = applied.certificate();
      for (int c = 0; c < chargers.size(); c++) {
        csv.row(
            trial.began().number(),
            applied.heldSeconds(),
            chargers.get(c).id(),
            applied.estimatedLevels().get(c),
            certificate.levels().get(c),
            certificate.peak().upper() + certificate.limit().ambientEmr());
      }
    }
  }

  private static void gainRows(Csv csv, Trial trial) {
    Bench bench = trial.bestModel();
    for (RunEvent.HoldReplanned replan : trial.events().all(RunEvent.HoldReplanned.class)) {
      for (int n = 0; n < bench.nodes().size(); n++) {
        String id = bench.nodes().get(n).id();
        for (int c = 0; c < bench.chargers().size(); c++) {
          double gainMw = replan.gainsMw().get(n).get(c);
          csv.row(
              trial.began().number(),
              replan.heldSeconds(),
              id,
              replan.departedNodes().contains(id),
              bench.chargers().get(c).id(),
              gainMw > 0 ? gainMw : null);
        }
      }
    }
  }
}
