package org.safecharge.daemon.run;

import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;

/** Holds the prompt that waits for a person, who may answer it from the terminal or over HTTP. */
public final class PendingPrompts implements Operator {
  private final List<Consumer<Pending>> watchers = new CopyOnWriteArrayList<>();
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
    Slot waiting = slots.peekFirst();
    return waiting != null
        && waiting.pending().id() == promptId
        && waiting.answer().offer(AnswerText.parse(waiting.pending().prompt(), text));
  }

  @Override
  public Answer ask(Prompt prompt) throws InterruptedException {
    Slot waiting =
        new Slot(new Pending(lastId.incrementAndGet(), prompt), new ArrayBlockingQueue<>(1));
    slots.addFirst(waiting);
    try {
      announce();
      return waiting.answer().take();
    } finally {
      slots.remove(waiting);
      announce();
    }
  }

  private void announce() {
    pending().ifPresent(first -> watchers.forEach(watcher -> watcher.accept(first)));
  }
}
