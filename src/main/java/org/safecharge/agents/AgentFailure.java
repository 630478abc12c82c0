package org.safecharge.agents;

/** Ends a run of the agents. It is unchecked since it passes through the algorithms' code. */
final class AgentFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  AgentFailure(String reason) {
    super(reason);
  }
}
