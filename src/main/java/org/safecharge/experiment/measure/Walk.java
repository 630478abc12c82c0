package org.safecharge.experiment.measure;

import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;

/** Visits points in turn with an instrument, and goes back one when the operator asks. */
public final class Walk {
  /** Receives the reading for one point of a walk; null when there is none. */
  public interface PointSink {
    void accept(int index, @Nullable Observation emr) throws Refusal;
  }

  /** Has an instrument taken to a point, and reads it there. */
  interface Visit<T> {
    Optional<Observation> to(T point) throws InterruptedException, Refusal, RunFailure, RedoWanted;
  }

  private Walk() {}

  /** Visits each point whose index is in {@code todo}, in that order. */
  static <T> void through(
      Visit<T> visit, List<T> points, List<Integer> todo, IntConsumer before, PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    int step = 0;
    while (step < todo.size()) {
      int index = todo.get(step);
      before.accept(index);
      try {
        sink.accept(index, visit.to(points.get(index)).orElse(null));
        step++;
      } catch (RedoWanted e) {
        step = Math.max(0, step - 1);
      }
    }
  }

  /** A lone point has none before it, so going back visits the same one again. */
  static Optional<Observation> once(Visit<Point> visit, Point point, Runnable beforeRepeat)
      throws InterruptedException, Refusal, RunFailure {
    while (true) {
      try {
        return visit.to(point);
      } catch (RedoWanted e) {
        beforeRepeat.run();
      }
    }
  }

  static Answer ask(Operator operator, Prompt prompt) throws InterruptedException, RedoWanted {
    Answer answer = operator.ask(prompt);
    if (answer instanceof Answer.Redo) {
      throw new RedoWanted();
    }
    return answer;
  }
}
