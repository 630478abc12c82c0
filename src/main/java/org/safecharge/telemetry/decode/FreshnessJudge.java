package org.safecharge.telemetry.decode;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.safecharge.model.Reading.Freshness;

/** Decides whether each message on one connection is fresh, late or a duplicate. */
public final class FreshnessJudge {
  /** Past this, the source heard longest ago is forgotten. */
  public static final int MAX_SOURCES = 2048;

  private record History(SequenceHistory sequence, SenderClock clock) {}

  private final Map<Topics.Source, History> sources = new LinkedHashMap<>(16, 0.75f, true);

  synchronized Freshness judge(Topics.Source source, Payload payload, long nowNanos) {
    Long seq = payload.seq();
    Instant sentAt = payload.sentAt();
    if (seq == null && sentAt == null) {
      return Freshness.FRESH;
    }
    History history = historyOf(source);
    Freshness bySequence =
        seq == null ? Freshness.FRESH : history.sequence().judge(seq, payload, nowNanos);
    if (bySequence == Freshness.FRESH
        && sentAt != null
        && history.clock().isLate(sentAt, nowNanos, seq != null)) {
      return Freshness.LATE;
    }
    return bySequence;
  }

  synchronized int knownSources() {
    return sources.size();
  }

  private History historyOf(Topics.Source source) {
    History history =
        sources.computeIfAbsent(
            source, unused -> new History(new SequenceHistory(), new SenderClock()));
    if (sources.size() > MAX_SOURCES) {
      sources.remove(sources.keySet().iterator().next());
    }
    return history;
  }
}
