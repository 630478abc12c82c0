package org.safecharge.platform;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * SIGHUP, which a process gets when its terminal closes. The JVM treats it as Ctrl-C unless it was
 * started under nohup, and Java cannot take the signal back once native code has ignored it.
 */
public final class HangUpSignal {
  private static final Logger LOG = LoggerFactory.getLogger(HangUpSignal.class);
  private static final int SIGHUP = 1;

  /** More than a struct sigaction takes on any system. Its layout does not matter here. */
  private static final int ACTION_BYTES = 512;

  interface Libc extends Library {
    int sigaction(int signal, byte @Nullable [] action, byte @Nullable [] oldAction);
  }

  private HangUpSignal() {}

  /** Runs the work, and then has the signal handled as it was before. */
  public static void preserveAcross(Runnable work) {
    if (Platform.isWindows()) {
      work.run();
      return;
    }
    Libc libc;
    try {
      libc = Native.load("c", Libc.class);
    } catch (LinkageError e) {
      LOG.warn("Closing this terminal will not switch the bench off: {}", e.toString());
      work.run();
      return;
    }
    byte[] action = new byte[ACTION_BYTES];
    boolean saved = libc.sigaction(SIGHUP, null, action) == 0;
    try {
      work.run();
    } finally {
      if (saved) {
        libc.sigaction(SIGHUP, action, null);
      }
    }
  }
}
