package org.safecharge.daemon.run;

import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;

/** Holds the prompt that waits for a person, who may answer it from the terminal or over HTTP. */
public final class PendingPrompts implements Operator {
  private final List<Consumer<Pending>> watchers = new CopyOnWriteArrayList<>();
  private final Map<String, Double> antennaGainsDbi;
  private final Map<String, Point> lastPlaces = new ConcurrentHashMap<>();
  private final AtomicLong lastId = new AtomicLong();
  // Newest first: an order to switch off comes later than, and goes before, a prompt of the run.
  private final Deque<Slot> slots = new ConcurrentLinkedDeque<>();

  /**
   * A prompt that waits.
   *
   * @param id ties an answer to this prompt, so that a second tap cannot answer the next one
   */
  public record Pending(long id, Prompt prompt) {}

  private record Slot(Pending pending, BlockingQueue<Answer> answer) {}

  /** A meter with an entry here may be read in dBm. */
  public PendingPrompts(Map<String, Double> antennaGainsDbi) {
    this.antennaGainsDbi = antennaGainsDbi;
  }

  public void watch(Consumer<Pending> watcher) {
    watchers.add(watcher);
    pending().ifPresent(watcher);
  }

  public Optional<Pending> pending() {
    return Optional.ofNullable(slots.peekFirst()).map(Slot::pending);
  }

  /**
   * Answers with what the operator typed.
   *
   * @return false when that prompt is no longer waiting
   * @throws BadInputException when the text is no answer to it
   */
  public boolean answer(long promptId, String text) {
    return offer(promptId, prompt -> AnswerText.parse(prompt, text, antennaGainDbi(prompt)));
  }

  /** As {@link #answer}, with a reading. It also confirms a move that takes one. */
  public boolean answerWithReading(long promptId, String text) {
    return offer(
        promptId,
        prompt -> {
          if (!takesReading(prompt)) {
            throw new BadInputException(
                "this prompt takes no reading; answer with done, skip or redo");
          }
          return AnswerText.reading(text.strip(), antennaGainDbi(prompt));
        });
  }

  public static boolean takesReading(Prompt prompt) {
    return prompt instanceof Prompt.TypeReading
        || (prompt instanceof Prompt.MoveMeter move && move.takesReading());
  }

  /** Of the meter that the prompt is about, if it has one. */
  public @Nullable Double antennaGainDbi(Prompt prompt) {
    if (prompt instanceof Prompt.MoveMeter move) {
      return antennaGainsDbi.get(move.meterId());
    }
    return prompt instanceof Prompt.TypeReading reading
        ? antennaGainsDbi.get(reading.meterId())
        : null;
  }

  /** Where the meter or node of this move was last confirmed to be. */
  Optional<Point> lastPlace(Prompt move) {
    return Optional.ofNullable(lastPlaces.get(carried(move)));
  }

  private static String carried(Prompt prompt) {
    if (prompt instanceof Prompt.MoveMeter move) {
      return "meter " + move.meterId();
    }
    return prompt instanceof Prompt.MoveNode move ? "node " + move.nodeId() : "";
  }

  private void notePlace(Prompt prompt, Answer answer) {
    if (answer instanceof Answer.Skip || answer instanceof Answer.Redo) {
      // The person may have walked part of the way.
      lastPlaces.remove(carried(prompt));
    } else if (prompt instanceof Prompt.MoveMeter move) {
      lastPlaces.put(carried(prompt), move.to());
    } else if (prompt instanceof Prompt.MoveNode move) {
      lastPlaces.put(carried(prompt), move.to());
    }
  }

  private boolean offer(long promptId, Function<Prompt, Answer> parse) {
    Slot waiting = slots.peekFirst();
    return waiting != null
        && waiting.pending().id() == promptId
        && waiting.answer().offer(parse.apply(waiting.pending().prompt()));
  }

  @Override
  public Answer ask(Prompt prompt) throws InterruptedException {
    Slot waiting =
        new Slot(new Pending(lastId.incrementAndGet(), prompt), new ArrayBlockingQueue<>(1));
    slots.addFirst(waiting);
    try {
      announce();
      Answer answer = waiting.answer().take();
      notePlace(prompt, answer);
      return answer;
    } finally {
      slots.remove(waiting);
      announce();
    }
  }

  private void announce() {
    pending().ifPresent(first -> watchers.forEach(watcher -> watcher.accept(first)));
  }
}
