package org.safecharge.telemetry.decode;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Reading.Freshness;

/** Uses one source's sequence numbers to tell duplicate and late messages from a restart. */
final class SequenceHistory {
  private static final int WINDOW = 64;
  private static final long RECENT_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** This many in a row behind the newest, and counting upwards, are a restart that was missed. */
  private static final int LATE_MESSAGES_FOR_RESTART = 3;

  private record Seen(long seq, int content, long atNanos) {}

  private final Deque<Seen> recent = new ArrayDeque<>();
  private long newest;
  private @Nullable Instant newestSentAt;
  private long lastLateSeq;
  private int lateInARow;

  Freshness judge(long seq, Payload payload, long nowNanos) {
    Seen message = new Seen(seq, payload.hashCode(), nowNanos);
    if (!recent.isEmpty() && seq <= newest) {
      Seen earlier = find(seq);
      if (earlier != null && repeats(message, earlier, payload)) {
        return Freshness.DUPLICATE;
      }
      lateInARow = seq > lastLateSeq ? lateInARow + 1 : 1;
      lastLateSeq = seq;
      if (!hasRestarted(message, earlier, payload.sentAt())) {
        remember(message);
        return Freshness.LATE;
      }
      recent.clear();
    }
    newest = seq;
    newestSentAt = payload.sentAt();
    lateInARow = 0;
    remember(message);
    return Freshness.FRESH;
  }

  /**
   * A restarted sender may well report the same value under the same number, so an old match does
   * not count, unless the time stamp matches too or the sender is stuck on its last message.
   */
  private boolean repeats(Seen message, Seen earlier, Payload payload) {
    return earlier.content() == message.content()
        && (message.seq() == newest
            || payload.sentAt() != null
            || message.atNanos() - earlier.atNanos() < RECENT_NANOS);
  }

  private boolean hasRestarted(Seen message, @Nullable Seen earlier, @Nullable Instant sentAt) {
    boolean numberReused = earlier != null && earlier.content() != message.content();
    boolean fillsAGap =
        earlier == null && recent.stream().anyMatch(seen -> seen.seq() < message.seq());
    boolean atStart = message.seq() <= 1 && !fillsAGap;
    if (numberReused || atStart || lateInARow >= LATE_MESSAGES_FOR_RESTART) {
      return true;
    }
    if (sentAt != null && newestSentAt != null) {
      return sentAt.isAfter(newestSentAt);
    }
    return Long.compareUnsigned(newest - message.seq(), WINDOW) > 0;
  }

  private @Nullable Seen find(long seq) {
    return recent.stream().filter(seen -> seen.seq() == seq).findFirst().orElse(null);
  }

  private void remember(Seen message) {
    recent.addFirst(message);
    if (recent.size() > WINDOW) {
      recent.removeLast();
    }
  }
}
