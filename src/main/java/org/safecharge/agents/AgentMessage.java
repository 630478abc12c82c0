package org.safecharge.agents;

import java.util.Objects;

/**
 * One MQTT message between two parties to a run.
 *
 * @param from the sender's place in the {@link Roster}
 * @param token drawn at random by the sender for this run
 * @param echo the receiver's token, which shows that the frame is not left from an earlier run
 * @param part which piece of a long text this is, or in an {@code ASK} the first that is wanted
 */
record AgentMessage(
    Kind kind, int from, String token, String echo, long round, int part, int parts, String text) {
  /** Even with every character escaped, a frame stays under the MQTT client's size limit. */
  static final int MAX_TEXT_LENGTH = 3500;

  enum Kind {
    /** Asks for a {@code WELCOME}. The text of both is the sender's settings. */
    HELLO,
    WELCOME,
    /** The sender's messages of a round, even if it has none. */
    DATA,
    /** Asks for a round's {@code DATA} again. */
    ASK,
    /** Answers an {@code ASK} for a round that the sender has not reached. */
    BUSY,
    /** The sender needs nothing more. */
    BYE,
    /** The run has failed, and the text says why. */
    ABORT
  }

  AgentMessage {
    Objects.requireNonNull(kind);
    Objects.requireNonNull(token);
    Objects.requireNonNull(echo);
    Objects.requireNonNull(text);
  }
}
