package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.history.Drift;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.model.Numbers;

/** What a run took from a saved calibration, how far the bench had drifted, and what it saved. */
record CalibrationSection(List<String> sentences, List<Table> drift) {

  /**
   * @param saved what was written, in sentences
   */
  static Optional<CalibrationSection> of(RunHistory history, List<String> saved) {
    List<String> sentences = new ArrayList<>();
    Baseline baseline = history.began().calibration();
    if (baseline != null) {
      sentences.add(
          "The run began from the calibration "
              + baseline.file()
              + ", of which this folder has a copy.");
      if (history.drift().isEmpty()) {
        sentences.add("It did not check the bench for drift.");
      }
    }
    List<Table> drift = new ArrayList<>();
    if (!history.drift().isEmpty()) {
      drift.add(chargerTable(history.drift()));
    }
    SurveyRecord survey = history.survey();
    survey.recheckFinding().ifPresent(sentences::add);
    if (!survey.rechecks().isEmpty()) {
      drift.add(spotTable(survey.rechecks()));
    }
    history.emrPerPower().map(CalibrationSection::ratio).ifPresent(sentences::add);
    sentences.addAll(saved);
    return sentences.isEmpty()
        ? Optional.empty()
        : Optional.of(new CalibrationSection(sentences, drift));
  }

  private static String ratio(EmrPerPowerFit fit) {
    return "From "
        + Wording.count(fit.pairs(), "pair")
        + " of readings, 1 mW at a node goes with "
        + Numbers.brief(fit.emrPerPower())
        + FitTable.interval(fit.interval())
        + " "
        + Wording.EMR_UNIT
        + ".";
  }

  private static Table chargerTable(List<Drift> found) {
    Table table =
        Table.of("Drift from the calibration", "Charger", "Finding", "Change ahead", "Turn");
    for (Drift drift : found) {
      table.add(
          drift.chargerId(),
          drift.kind() + (drift.poweredId() == null ? "" : ": powers " + drift.poweredId()),
          signed(drift.changeDb(), " dB"),
          signed(drift.turnDeg(), "°"));
    }
    return table;
  }

  private static Table spotTable(List<SurveyRecord.Check> checks) {
    Table table =
        Table.of(
            "Surveyed spots, read again ("
                + Wording.EMR_UNIT
                + ", each charger alone at full level)",
            "Spot",
            "Charger",
            "Expected",
            "Read",
            "Standard deviations off");
    for (SurveyRecord.Check check : checks) {
      OptionalDouble deviations = check.deviations();
      table.add(
          Wording.place(check.point()),
          check.prediction().chargerId(),
          Numbers.brief(check.prediction().expectedEmr()),
          Wording.reading(check.emr()),
          deviations.isPresent() ? signed(deviations.getAsDouble(), "") : Wording.NONE);
    }
    return table;
  }

  private static String signed(@Nullable Double value, String unit) {
    return value == null
        ? Wording.NONE
        : String.format(Locale.ROOT, "%+.1f%s", Math.rint(10 * value) / 10 + 0.0, unit)
            .replace('-', '−');
  }
}
