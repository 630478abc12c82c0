package org.safecharge.cli.terminal;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Standard input, read only while this process has the terminal. A background job that reads its
 * terminal is frozen by SIGTTIN, and a frozen daemon guards nothing.
 */
public final class ForegroundInput extends FilterInputStream {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

  /** The calls that tell who has the terminal. */
  interface Jobs extends Library {
    int tcgetpgrp(int descriptor);

    int getpgrp();
  }

  private ForegroundInput() {
    super(System.in);
  }

  public static InputStream open() {
    // Where standard input was closed, its descriptor is now some file that the JVM opened.
    return Files.isRegularFile(Path.of("/dev/stdin"))
        ? InputStream.nullInputStream()
        : new ForegroundInput();
  }

  @Override
  public int read() throws IOException {
    awaitTurn();
    return in.read();
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    awaitTurn();
    return in.read(buffer, offset, Math.min(length, in.available()));
  }

  /** It never blocks in a read, because the job may be sent to the background meanwhile. */
  private void awaitTurn() throws IOException {
    try {
      while (in.available() == 0 || !mayRead()) {
        Thread.sleep(POLL_INTERVAL.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static boolean mayRead() throws IOException {
    if (Platform.isWindows()) {
      return true;
    }
    try {
      Jobs jobs = Native.load("c", Jobs.class);
      int owner = jobs.tcgetpgrp(0);
      return owner < 0 || owner == jobs.getpgrp();
    } catch (LinkageError e) {
      throw new IOException("cannot tell whether the terminal is ours", e);
    }
  }
}
