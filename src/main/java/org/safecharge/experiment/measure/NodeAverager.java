package org.safecharge.experiment.measure;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.safecharge.experiment.history.Observation;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;
import org.safecharge.safety.Refusal;

/** Averages each node's power over one span after another. It keeps sums, and no readings. */
public final class NodeAverager implements AutoCloseable {
  /** A virtual bench delivers readings only after each wait, and the interlock should hear soon. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(3);

  private final Rig rig;
  private final Predicate<Reading> usable;
  private final Map<String, Sum> sums = new HashMap<>();
  private long startNanos;

  /** The mean power of each node that was heard in a span. */
  public record Span(Duration length, Map<String, Observation> powerMw) {}

  NodeAverager(Rig rig, Predicate<Reading> usable) {
    this.rig = rig;
    this.usable = usable;
    rig.interlock().model().nodes().forEach(node -> sums.put(node.id(), new Sum()));
    startNanos = rig.pace().nanoTime();
    rig.inbox().follow(this::accept);
  }

  /** Returns once the span that began at the last {@link #take} is this long. */
  public void await(Duration length) throws InterruptedException, Refusal {
    for (Duration left = length.minus(elapsed());
        left.toMillis() > 0;
        left = length.minus(elapsed())) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      rig.pace().waitFor(left.compareTo(MAX_WAIT) < 0 ? left : MAX_WAIT);
      rig.interlock().requireNotTripped();
    }
  }

  /** Ends the span, and begins the next. */
  public synchronized Span take() {
    Duration length = elapsed();
    startNanos += length.toNanos();
    Map<String, Observation> heard = new HashMap<>();
    sums.forEach((id, sum) -> sum.mean().ifPresent(mean -> heard.put(id, mean)));
    sums.replaceAll((id, sum) -> new Sum());
    return new Span(length, heard);
  }

  @Override
  public void close() {
    rig.inbox().follow(null);
  }

  private Duration elapsed() {
    return Duration.ofNanos(rig.pace().nanoTime() - startNanos);
  }

  private synchronized void accept(Reading reading) {
    Sum sum = sums.get(reading.sourceId());
    if (sum != null
        && reading.kind() == Reading.Kind.NODE_POWER
        && reading.freshness() == Reading.Freshness.FRESH
        && reading.censoring() != Censoring.UNKNOWN
        && usable.test(reading)) {
      sum.add(reading);
    }
  }

  private static final class Sum {
    private int count;
    private int underRange;
    private int overRange;
    private double totalMw;
    private double underRangeMw;

    void add(Reading reading) {
      count++;
      if (reading.censoring() == Censoring.AT_MOST) {
        underRange++;
        underRangeMw += reading.value();
      } else {
        totalMw += reading.value();
        overRange += reading.censoring() == Censoring.AT_LEAST ? 1 : 0;
      }
    }

    /**
     * Among other readings, those under the range count as 0, which makes the mean a lower bound.
     */
    Optional<Observation> mean() {
      if (count == 0) {
        return Optional.empty();
      }
      return Optional.of(
          underRange == count
              ? new Observation(underRangeMw / count, Censoring.AT_MOST, count, 0)
              : new Observation(
                  totalMw / count,
                  underRange + overRange > 0 ? Censoring.AT_LEAST : Censoring.EXACT,
                  count,
                  0));
    }
  }
}
