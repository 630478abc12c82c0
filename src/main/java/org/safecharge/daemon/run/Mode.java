package org.safecharge.daemon.run;

import java.util.function.UnaryOperator;
import org.safecharge.hardware.Connections;

/** Whether the bench is real or virtual. */
public sealed interface Mode {
  /** Real devices, real time and a real operator. */
  record Real() implements Mode {}

  /**
   * As {@link Real}, but with the devices reached through other connections than this machine's, so
   * that none of its ports or pins is locked. The fault campaign puts its faulty lines in this way.
   */
  record Rerouted(UnaryOperator<Connections> reroute) implements Mode {}

  /**
   * A virtual bench. It never touches the devices or the outside broker of the bench file.
   *
   * @param lasting for a daemon, which keeps its latch on disk and its broker on the file's port
   * @param personAnswers prompts wait for a person, and the virtual room follows what they confirm
   */
  record Simulated(long seed, boolean lasting, boolean personAnswers) implements Mode {
    public Simulated(long seed, boolean lasting) {
      this(seed, lasting, false);
    }
  }
}
