package org.safecharge.study;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.Progress;

/** How each algorithm did on one problem. They run one at a time, so that their times compare. */
public record Comparison(ComparedProblem contest, List<Row> rows) {
  private static final int MAX_RUNS = 5;
  private static final double REPEAT_UNDER_SECONDS = 2;

  /** How an algorithm ended. The names are printed. */
  public enum Status {
    DONE,
    STOPPED,
    REFUSED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One algorithm's result.
   *
   * @param answer none if it was refused; its best so far if it was stopped
   * @param seconds of its fastest run
   * @param runs with only one, the time includes whatever the JVM had yet to load and compile
   */
  public record Row(
      String algorithm,
      Status status,
      ComparedProblem.@Nullable Answer answer,
      List<String> notes,
      double seconds,
      int runs) {
    private Row alsoTimedAt(double otherSeconds) {
      return new Row(algorithm, status, answer, notes, Math.min(seconds, otherSeconds), runs + 1);
    }
  }

  /**
   * Each run starts its own {@code clock}, so that a slow algorithm cannot use up the others' time.
   */
  public static Comparison run(ComparedProblem contest, Supplier<Progress> clock) {
    return new Comparison(
        contest,
        contest.algorithms().stream().map(name -> runRepeatedly(contest, name, clock)).toList());
  }

  /** The lowest upper bound that any algorithm proved. */
  public OptionalDouble bound() {
    return answers()
        .map(ComparedProblem.Answer::bound)
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .min();
  }

  public OptionalDouble best() {
    return answers().mapToDouble(ComparedProblem.Answer::objective).max();
  }

  /** The fraction of the reference that the answer falls short by. */
  public static double shortfall(ComparedProblem.Answer answer, double reference) {
    return reference > 0 ? Math.max(0, 1 - answer.objective() / reference) : 0;
  }

  private Stream<ComparedProblem.Answer> answers() {
    return rows.stream().map(Row::answer).filter(Objects::nonNull);
  }

  private static Row runRepeatedly(
      ComparedProblem contest, String algorithm, Supplier<Progress> clock) {
    Row row = runOnce(contest, algorithm, clock.get());
    double spentSeconds = row.seconds;
    while (row.status == Status.DONE
        && row.runs < MAX_RUNS
        && spentSeconds < REPEAT_UNDER_SECONDS) {
      Row again = runOnce(contest, algorithm, clock.get());
      if (again.status != Status.DONE) {
        break;
      }
      spentSeconds += again.seconds;
      row = row.alsoTimedAt(again.seconds);
    }
    return row;
  }

  private static Row runOnce(ComparedProblem contest, String algorithm, Progress clock) {
    StopTrackingProgress progress =
        new StopTrackingProgress(
            clock, status -> clock.report(contest.problem() + ", " + algorithm + ": " + status));
    long startNanos = System.nanoTime();
    try {
      ComparedProblem.Answer answer = contest.solver().apply(algorithm, progress);
      return new Row(
          algorithm,
          progress.interrupted() ? Status.STOPPED : Status.DONE,
          answer,
          answer.notes(),
          secondsSince(startNanos),
          1);
    } catch (BadInputException refusal) {
      return new Row(
          algorithm,
          Status.REFUSED,
          null,
          List.of("Refused: " + refusal.getMessage() + "."),
          secondsSince(startNanos),
          1);
    } finally {
      progress.report("ended");
    }
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
