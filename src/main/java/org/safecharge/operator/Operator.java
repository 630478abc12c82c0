package org.safecharge.operator;

/** The person at the bench. */
public interface Operator {
  /** Shows the prompt and waits for the answer. */
  Answer ask(Prompt prompt) throws InterruptedException;
}
