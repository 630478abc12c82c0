package org.safecharge.cli.terminal;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Supplier;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Bench;
import org.safecharge.model.Numbers;

/** Tells the terminal what a run is doing, a line for each thing found. */
public final class TerminalProgress implements RunListener {
  private static final int LINES_PER_LONG_STEP = 4;
  private static final int LONG_STEP_PARTS = 20;

  private final PrintWriter screen;

  private final Supplier<Bench> model;
  private String lastMark = "";
  private String lastContradiction = "";
  private int surveySpots;

  /** The model is the one that certificates rest on, which a run replaces as it goes. */
  public TerminalProgress(PrintWriter screen, Supplier<Bench> model) {
    this.model = model;
    this.screen = screen;
  }

  @Override
  public void onProgress(String step, int done, int total) {
    String mark = step + done * LINES_PER_LONG_STEP / total;
    if (step.equals("survey")) {
      // Each spot has a line of its own.
      surveySpots = total;
    } else if (total >= LONG_STEP_PARTS && !mark.equals(lastMark)) {
      line(step, done + " of " + total);
    }
    lastMark = mark;
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.AmbientMeasured ambient) {
      line("ambient", emr(ambient.emr().value()));

    } else if (event instanceof RunEvent.SpotSurveyed visit) {
      line("survey", spot(visit));
    } else if (event instanceof RunEvent.ModelContradicted contradicted) {
      lastContradiction = contradicted.contradiction().sentence();
      line("model", lastContradiction);
    } else if (event instanceof RunEvent.Refitted refitted) {

      line("refit", refitted.refit().calibration().chargers().size() + " chargers fitted");
      EmrPerPowerFit ratio = refitted.emrPerPower();
      if (ratio != null) {
        line(
            "refit",
            "emrPerPower "
                + Numbers.brief(ratio.emrPerPower())
                + ", from "
                + ratio.pairs()
                + " pairs");
      }
    } else if (event instanceof RunEvent.DriftChecked checked) {
      line("drift", checked.drift().chargerId() + ": " + checked.drift().kind());
    } else if (event instanceof RunEvent.LimitExceeded excess) {
      line(
          "trip",
          "meter "
              + excess.meterId()
              + (excess.overRange() ? " read at least " : " read ")
              + emr(excess.emr()));
    } else if (event instanceof RunEvent.ModelRaised) {
      line("refit", "the safety model is raised to cover the failed trial's readings");
    } else if (event instanceof RunEvent.TrialBegan trial) {
      screen.printf(
          "Trial %d: limit %s, algorithm %s%s%n",
          trial.number(),
          emr(trial.limitEmr()),
          trial.algorithm(),
          trial.replanOf() == null ? "" : ", re-plan of trial " + trial.replanOf());
    } else if (event instanceof RunEvent.Planned planned) {
      line("plan", "levels " + planned.plan().levels());
      // Where every level is above zero, the notes only say why some are under one.
      if (Arrays.stream(planned.plan().levels().toArray()).anyMatch(level -> level == 0)) {
        planned.plan().notes().forEach(note -> line("note", note));
      }
    } else if (event instanceof RunEvent.Applied applied
        && !applied.certificate().levels().anyOn()) {
      line("apply", "every charger stays off");
    } else if (event instanceof RunEvent.Applied applied) {
      Bench bench = model.get();
      line(
          "apply",
          "on, with at most "
              + emr(
                  applied.certificate().peak().upper() + applied.certificate().limit().ambientEmr())
              + (bench.hasSurvey() ? "" : " anywhere")
              + CertificateText.outsideKeepOut(bench)
              + " "
              + SurveyedBound.qualifier(bench.hasSurvey()));
    } else if (event instanceof RunEvent.NodeMeasured node) {
      Double measured = node.measuredUtility();
      line(
          "measure",
          String.format(
              "%s: utility %s predicted, %s",
              node.nodeId(),
              Numbers.brief(node.predictedUtility()),
              measured == null ? "not heard" : Numbers.brief(measured) + " measured"));
    } else if (event instanceof RunEvent.HoldApplied applied) {
      line("hold", "on, at levels " + applied.estimatedLevels());
    } else if (event instanceof RunEvent.HoldReplanned replanned) {
      line("hold", replanned.sentence());
    } else if (event instanceof RunEvent.HoldEnded ended) {
      ended
          .energyJ()
          .forEach(
              (id, energyJ) -> line("hold", id + ": " + Numbers.brief(energyJ) + " J received"));
    } else if (event instanceof RunEvent.Judged judged) {
      line(
          "judge",
          (judged.judgement().verdict() + ". " + String.join(" ", judged.judgement().reasons()))
              .strip());
    } else if (event instanceof RunEvent.Warned warned
        && !warned.text().equals(lastContradiction)) {
      line("warning", warned.text());
    }
  }

  private static String strongest(Map.Entry<String, Observation> reading) {
    return ", the strongest "
        + reading.getKey()
        + " with "
        + emr(reading.getValue().value())
        + " at full level";
  }

  private String spot(RunEvent.SpotSurveyed visit) {
    Map<String, Observation> read = visit.emrByCharger();
    return "spot "
        + (visit.index() + 1)
        + " of "
        + surveySpots
        + ": "
        + read.entrySet().stream()
            .max(Comparator.comparingDouble(entry -> entry.getValue().value()))
            .map(entry -> read.size() + " read" + strongest(entry))
            .orElse("no reading");
  }

  private void line(String step, String text) {
    screen.printf("  %-8s %s%n", step, text);
  }

  private static String emr(double value) {
    return Numbers.brief(value) + " µW/cm²";
  }
}
