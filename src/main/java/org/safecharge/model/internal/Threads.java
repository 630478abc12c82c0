package org.safecharge.model.internal;

import java.util.concurrent.ThreadFactory;

/** Makes named daemon threads, so that a stuck one cannot keep the process from ending. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String name) {
    return job -> {
      Thread thread = new Thread(job, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
