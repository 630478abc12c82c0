package org.safecharge.agents;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.agents.AgentMessage.Kind;
import org.safecharge.model.Numbers;

/**
 * One party's side of one run. It delivers each round's text exactly once over a {@link Wire} that
 * promises nothing.
 *
 * <p>Each party draws a random token, and believes only frames that echo it, so nothing left from
 * an earlier run counts. A sender keeps what it sent, and a receiver that waits asks for it again,
 * so the broker need remember nothing. The wire's thread answers even while this party computes, so
 * only a party that is gone is ever silent for long.
 */
final class Session {
  private static final Duration REPEAT_INTERVAL = Duration.ofMillis(250);

  /** How long to stay for a party that may still need the last round, if its BYE does not come. */
  private static final Duration LINGER = Duration.ofSeconds(5);

  private static final int MAX_REASON_LENGTH = 500;

  private final Wire wire;
  private final Roster roster;
  private final int self;
  private final String settings;
  private final Duration timeout;
  private final Consumer<String> log;
  private final String token = UUID.randomUUID().toString().substring(19);
  private final Map<Integer, PeerState> peers = new TreeMap<>();
  private boolean started;
  private long lastArrivalNanos = System.nanoTime();
  private @Nullable String abortReason;
  private long messages;
  private long bytes;

  /**
   * @param settings only parties whose settings are equal run together
   * @param timeout how long a party that is needed may be silent
   */
  Session(
      Wire wire, Roster roster, int self, String settings, Duration timeout, Consumer<String> log) {
    this.wire = wire;
    this.roster = roster;
    this.self = self;
    this.settings = settings;
    this.timeout = timeout;
    this.log = log;
    IntStream.range(0, roster.parties())
        .filter(p -> p != self)
        .forEach(p -> peers.put(p, new PeerState(p)));
  }

  /**
   * Returns once every party has answered. Each that joins starts the timeout afresh.
   *
   * @param patient whether to wait with no timeout
   */
  synchronized void join(boolean patient) throws InterruptedException {
    wire.listen(this::onFrame);
    long nextRepeatNanos = System.nanoTime();
    for (List<PeerState> absent = absent(); !absent.isEmpty(); absent = absent()) {
      requireNoAbort();
      if (!patient && since(lastArrivalNanos).compareTo(timeout) > 0) {
        throw silent(absent);
      }
      if (System.nanoTime() - nextRepeatNanos >= 0) {
        absent.forEach(peer -> post(peer, Kind.HELLO, settings));
        nextRepeatNanos = System.nanoTime() + REPEAT_INTERVAL.toNanos();
      }
      wait(REPEAT_INTERVAL.toMillis());
    }
    started = true;
    messages = 0;
    bytes = 0;
  }

  /** Rounds must rise. */
  synchronized void send(int party, long round, String text) {
    PeerState peer = peer(party);
    peer.keep(round, text);
    postData(peer, round, text, 0);
  }

  /** Waits for what each of these parties sent in a round. */
  Map<Integer, String> receive(List<Integer> parties, long round) throws InterruptedException {
    return receive(parties, round, () -> false);
  }

  /** As {@link #receive(List, long)}, but fails once {@code outOfTime} is true. */
  synchronized Map<Integer, String> receive(
      List<Integer> parties, long round, BooleanSupplier outOfTime) throws InterruptedException {
    long startNanos = System.nanoTime();
    long askedNanos = startNanos;
    List<PeerState> awaited = new ArrayList<>(parties.stream().map(this::peer).toList());
    awaited.forEach(peer -> peer.heardNanos = startNanos);
    awaited.removeIf(peer -> peer.hasWhole(round));
    while (!awaited.isEmpty()) {
      requireNoAbort();
      List<PeerState> gone =
          awaited.stream().filter(peer -> since(peer.heardNanos).compareTo(timeout) > 0).toList();
      if (!gone.isEmpty()) {
        throw silent(gone);
      }
      // An interrupt is left for the wait below, which reports it as one.
      if (outOfTime.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
        throw new AgentFailure("they were still at work when the time limit passed");
      }
      if (since(askedNanos).compareTo(REPEAT_INTERVAL) >= 0) {
        askedNanos = System.nanoTime();
        awaited.stream()
            .filter(peer -> since(peer.heardNanos).compareTo(REPEAT_INTERVAL) >= 0)
            .forEach(peer -> post(peer, Kind.ASK, round, peer.firstMissingPart(round), 0, ""));
      }
      wait(REPEAT_INTERVAL.toMillis());
      awaited.removeIf(peer -> peer.hasWhole(round));
    }
    Map<Integer, String> texts = new TreeMap<>();
    parties.forEach(party -> texts.put(party, peer(party).take(round)));
    return texts;
  }

  /** Stays until no other party can need this one's last messages again. */
  synchronized void leave() throws InterruptedException {
    long startNanos = System.nanoTime();
    long connectedNanos = startNanos;
    long saidNanos = startNanos;
    peers.values().forEach(peer -> post(peer, Kind.BYE, ""));
    while (abortReason == null && since(startNanos).compareTo(timeout.plus(LINGER)) < 0) {
      connectedNanos = wire.isConnected() ? connectedNanos : System.nanoTime();
      boolean lingered = since(connectedNanos).compareTo(LINGER) > 0;
      if (peers.values().stream()
          .allMatch(
              peer -> peer.saidBye || (lingered && since(peer.heardNanos).compareTo(LINGER) > 0))) {
        return;
      }
      if (since(saidNanos).compareTo(REPEAT_INTERVAL) >= 0) {
        saidNanos = System.nanoTime();
        peers.values().forEach(peer -> post(peer, Kind.BYE, ""));
      }
      wait(REPEAT_INTERVAL.toMillis());
    }
  }

  /** Tells the others why the run has failed. One that does not hear it runs into its timeout. */
  synchronized void abort(String reason) {
    String text =
        abortReason != null ? abortReason : roster.name(List.of(self)) + " gave up: " + reason;
    String brief = text.substring(0, Math.min(text.length(), MAX_REASON_LENGTH));
    peers.values().stream()
        .filter(PeerState::isPresent)
        .forEach(peer -> post(peer, Kind.ABORT, brief));
  }

  /** The frames that this party has sent since all had joined, and their payloads' size. */
  synchronized Map<String, Long> traffic() {
    return new TreeMap<>(Map.of("mqttMessages", messages, "mqttBytes", bytes));
  }

  /** The failure for a party whose message made no sense. */
  AgentFailure unreadable(int party) {
    return new AgentFailure(
        roster.name(List.of(party))
            + " sent a message that cannot be read; run the same release everywhere");
  }

  private void onFrame(String payload) {
    AgentJson.read(payload, AgentMessage.class).ifPresent(this::handle);
  }

  private synchronized void handle(AgentMessage frame) {
    PeerState peer = peers.get(frame.from());
    if (peer == null || frame.token().isEmpty() || frame.part() < 0) {
      return;
    }
    if (frame.kind() == Kind.HELLO) {
      onHello(peer, frame);
    } else if (frame.echo().equals(token)) {
      if (frame.kind() == Kind.WELCOME && !started) {
        onWelcome(peer, frame);
      } else if (frame.token().equals(peer.token)) {
        onRunFrame(peer, frame);
      }
    }
  }

  private void onHello(PeerState peer, AgentMessage hello) {
    if (!started || hello.token().equals(peer.token)) {
      transmit(peer, new AgentMessage(Kind.WELCOME, self, token, hello.token(), 0, 0, 0, settings));
    }
    if (!started && hello.text().equals(settings) && peer.challenge(hello.token())) {
      post(peer, Kind.HELLO, settings);
    }
  }

  private void onWelcome(PeerState peer, AgentMessage welcome) {
    if (!welcome.text().equals(settings)) {
      if (!welcome.text().equals(peer.otherSettings)) {
        peer.otherSettings = welcome.text();
        log.accept(mismatch(peer));
      }
    } else if (peer.bind(welcome.token())) {
      peer.otherSettings = "";
      lastArrivalNanos = System.nanoTime();
      notifyAll();
    }
  }

  private void onRunFrame(PeerState peer, AgentMessage frame) {
    peer.heardNanos = System.nanoTime();
    switch (frame.kind()) {
      case DATA -> {
        if (peer.accept(frame) && peer.hasWhole(frame.round())) {
          notifyAll();
        }
      }
      case ASK ->
          peer.kept(frame.round())
              .ifPresentOrElse(
                  text -> postData(peer, frame.round(), text, frame.part()),
                  () -> post(peer, Kind.BUSY, ""));
      case BYE -> {
        peer.saidBye = true;
        notifyAll();
      }
      case ABORT -> {
        abortReason = frame.text();
        notifyAll();
      }
      case HELLO, WELCOME, BUSY -> {}
    }
  }

  private List<PeerState> absent() {
    return peers.values().stream().filter(peer -> !peer.isPresent()).toList();
  }

  private void requireNoAbort() {
    if (abortReason != null) {
      throw new AgentFailure(abortReason);
    }
  }

  private AgentFailure silent(List<PeerState> gone) {
    String reason =
        "timed out after "
            + Numbers.brief(timeout.toMillis() / 1000.0)
            + " s waiting for "
            + roster.name(gone.stream().map(peer -> peer.place).toList());
    return new AgentFailure(
        reason
            + (wire.isConnected() ? "" : "; the broker is not connected")
            + gone.stream()
                .filter(peer -> !peer.otherSettings.isEmpty())
                .findFirst()
                .map(peer -> "; " + mismatch(peer))
                .orElse(""));
  }

  private String mismatch(PeerState peer) {
    return roster.name(List.of(peer.place))
        + " has other settings: ["
        + peer.otherSettings
        + "] instead of ["
        + settings
        + "]";
  }

  private void postData(PeerState peer, long round, String text, int firstPart) {
    int parts =
        Math.max(
            1, (text.length() + AgentMessage.MAX_TEXT_LENGTH - 1) / AgentMessage.MAX_TEXT_LENGTH);
    for (int part = firstPart; part < parts; part++) {
      int start = part * AgentMessage.MAX_TEXT_LENGTH;
      int end = Math.min(text.length(), start + AgentMessage.MAX_TEXT_LENGTH);
      post(peer, Kind.DATA, round, part, parts, text.substring(start, end));
    }
  }

  private void post(PeerState peer, Kind kind, String text) {
    post(peer, kind, 0, 0, 0, text);
  }

  private void post(PeerState peer, Kind kind, long round, int part, int parts, String text) {
    transmit(peer, new AgentMessage(kind, self, token, peer.token, round, part, parts, text));
  }

  private void transmit(PeerState peer, AgentMessage frame) {
    String payload = AgentJson.write(frame);
    if (wire.send(peer.place, payload)) {
      messages++;
      bytes += payload.length();
    }
  }

  private PeerState peer(int party) {
    return Objects.requireNonNull(peers.get(party));
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}
