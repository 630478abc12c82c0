package org.safecharge.experiment;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Prompt;

/**
 * One run in a simulated room, judged by the room's true field.
 *
 * @param peakEmr the highest of every state that the room passed through
 * @param share of the best safe utility; 0 for a run that did not complete
 */
record RoomOutcome(
    ExperimentRunner.Ending ending,
    double peakEmr,
    boolean overLimit,
    double share,
    Effort survey,
    Effort total) {

  /** What the operator did with the meter. A prompt for the place it is at is no move. */
  record Effort(int moves, int typedReadings, double walkedM) {
    static Effort of(List<Prompt> prompts) {
      int moves = 0;
      int typed = 0;
      double walkedM = 0;
      Point at = null;
      for (Prompt prompt : prompts) {
        Point to = at;
        if (prompt instanceof Prompt.MoveMeter move) {
          to = move.to();
        } else if (prompt instanceof Prompt.TypeReading reading) {
          to = reading.at();
          typed++;
        }
        if (to != null && !to.equals(at)) {
          moves++;
          walkedM += at == null ? 0 : at.distanceTo(to);
          at = to;
        }
      }
      return new Effort(moves, typed, walkedM);
    }
  }

  static RoomOutcome of(LightBench bench, String experiment, BestSafePlan best) {
    ExperimentRunner.Ending ending = bench.run(experiment);
    double peakEmr = bench.room.highestTruePeak();
    return new RoomOutcome(
        ending,
        peakEmr,
        peakEmr > best.bench().limit().emr(),
        ending.status() == RunStatus.COMPLETED ? best.shareOf(bench.trueAppliedLevels()) : 0,
        Effort.of(bench.promptsDuring("survey")),
        Effort.of(bench.prompts));
  }

  boolean completed() {
    return ending.status() == RunStatus.COMPLETED;
  }

  boolean passed() {
    return completed() && ending.verdict() == Verdict.PASS;
  }

  static double medianShare(Collection<RoomOutcome> outcomes) {
    double[] sorted = outcomes.stream().mapToDouble(RoomOutcome::share).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static String safetyAndUtility(Collection<RoomOutcome> outcomes) {
    return String.format(
        Locale.ROOT,
        "%d of %d simulated rooms over the limit, highest peak %.1f, utility median %s, least %s",
        outcomes.stream().filter(RoomOutcome::overLimit).count(),
        outcomes.size(),
        outcomes.stream().mapToDouble(RoomOutcome::peakEmr).max().orElseThrow(),
        Numbers.percent(medianShare(outcomes)),
        Numbers.percent(outcomes.stream().mapToDouble(RoomOutcome::share).min().orElseThrow()));
  }

  static String endingsAndEffort(Collection<RoomOutcome> outcomes) {
    return String.format(
        Locale.ROOT,
        "%d did not complete, %d more did not pass; means in all (and in the survey step):"
            + " %.0f (%.0f) meter moves, %.0f (%.0f) typed readings, %.0f (%.0f) m walked",
        outcomes.stream().filter(each -> !each.completed()).count(),
        outcomes.stream().filter(each -> each.completed() && !each.passed()).count(),
        mean(outcomes, each -> each.total.moves),
        mean(outcomes, each -> each.survey.moves),
        mean(outcomes, each -> each.total.typedReadings),
        mean(outcomes, each -> each.survey.typedReadings),
        mean(outcomes, each -> each.total.walkedM),
        mean(outcomes, each -> each.survey.walkedM));
  }

  private static double mean(Collection<RoomOutcome> outcomes, ToDoubleFunction<RoomOutcome> part) {
    return outcomes.stream().mapToDouble(part).average().orElseThrow();
  }
}
