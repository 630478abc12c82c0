package org.safecharge.agents;

import java.util.function.Consumer;

/** Sends frames, which may be lost, delayed or repeated on the way. */
interface Wire {
  /** Hands every frame for this party to the receiver, in place of any earlier one. */
  void listen(Consumer<String> receiver);

  /** Never blocks. Returns false if the frame did not even leave. */
  boolean send(int party, String frame);

  boolean isConnected();
}
