package org.safecharge.agents;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** What a party keeps about one other party during a run. Its {@link Session} guards it. */
final class PeerState {
  final int place;

  /** The token of the process that has shown itself to be live, or empty. */
  String token = "";

  /** Its settings, if they were heard and differ from this party's. */
  String otherSettings = "";

  long heardNanos;
  boolean saidBye;

  private final Set<String> greetedTokens = new HashSet<>();
  private final Set<String> boundTokens = new HashSet<>();
  private final NavigableMap<Long, String> sent = new TreeMap<>();
  private final Map<Long, Pieces> received = new HashMap<>();
  private long takenRound = -1;

  private record Pieces(int count, NavigableMap<Integer, String> byIndex) {}

  PeerState(int place) {
    this.place = place;
  }

  boolean isPresent() {
    return !token.isEmpty();
  }

  /**
   * A new token is from a restarted process or from an old message, and only a fresh answer tells
   * which. Returns whether one is now needed.
   */
  boolean challenge(String greetingToken) {
    if (!greetedTokens.add(greetingToken) || greetingToken.equals(token)) {
      return false;
    }
    token = "";
    return true;
  }

  /** Takes a token that was shown to be fresh, unless a newer one has replaced it. */
  boolean bind(String freshToken) {
    if (boundTokens.add(freshToken) || !isPresent()) {
      token = freshToken;
      return true;
    }
    return false;
  }

  void keep(long round, String text) {
    sent.put(round, text);
  }

  Optional<String> kept(long round) {
    return Optional.ofNullable(sent.get(round));
  }

  /** Returns whether the piece was new. */
  boolean accept(AgentMessage data) {
    // It could not have reached this round without all that it was sent before.
    sent.headMap(data.round()).clear();
    if (data.round() <= takenRound || data.part() >= data.parts()) {
      return false;
    }
    Pieces pieces =
        received.computeIfAbsent(data.round(), round -> new Pieces(data.parts(), new TreeMap<>()));
    return pieces.byIndex.putIfAbsent(data.part(), data.text()) == null;
  }

  boolean hasWhole(long round) {
    Pieces pieces = received.get(round);
    return pieces != null && pieces.byIndex.size() == pieces.count;
  }

  int firstMissingPart(long round) {
    Pieces pieces = received.get(round);
    int part = 0;
    while (pieces != null && pieces.byIndex.containsKey(part)) {
      part++;
    }
    return part;
  }

  String take(long round) {
    takenRound = round;
    return String.join("", Objects.requireNonNull(received.remove(round)).byIndex.values());
  }
}
