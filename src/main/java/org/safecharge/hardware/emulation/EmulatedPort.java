package org.safecharge.hardware.emulation;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A Linux pseudo-terminal with an emulator at its far end. Closing it pulls the plug. */
public final class EmulatedPort implements AutoCloseable {
  private static final int READ_WRITE_NO_CONTROL_CLOSE_ON_EXEC = 0x2 | 0x100 | 0x80000;
  private static final short POLLIN = 1;
  private static final int POLL_MILLIS = 50;

  /** The C library's calls, by their own names. */
  public interface Libc extends Library {
    int posix_openpt(int flags);

    int grantpt(int fd);

    int unlockpt(int fd);

    int ptsname_r(int fd, byte[] name, NativeLong size);

    int open(String path, int flags);

    int tcgetattr(int fd, byte[] termios);

    void cfmakeraw(byte[] termios);

    int tcsetattr(int fd, int when, byte[] termios);

    int poll(byte[] pollFds, NativeLong count, int timeoutMillis);

    NativeLong read(int fd, byte[] buffer, NativeLong count);

    NativeLong write(int fd, byte[] buffer, NativeLong count);

    int close(int fd);
  }

  private final Libc libc;
  private final int master;
  private final int slave;
  private final String path;
  private final AtomicBoolean closed = new AtomicBoolean();
  private @Nullable Thread server;

  private EmulatedPort() {
    libc = Native.load("c", Libc.class);
    master = libc.posix_openpt(READ_WRITE_NO_CONTROL_CLOSE_ON_EXEC);
    byte[] name = new byte[128];
    if (master < 0
        || libc.grantpt(master) != 0
        || libc.unlockpt(master) != 0
        || libc.ptsname_r(master, name, new NativeLong(name.length)) != 0) {
      throw new IllegalStateException("no pseudo-terminal: errno " + Native.getLastError());
    }
    path = Native.toString(name);
    // Held open so that the master sees no hang-up between clients, and raw so that it has no echo.
    slave = libc.open(path, READ_WRITE_NO_CONTROL_CLOSE_ON_EXEC);
    byte[] termios = new byte[256];
    libc.tcgetattr(slave, termios);
    libc.cfmakeraw(termios);
    libc.tcsetattr(slave, 0, termios);
  }

  public static EmulatedPort serving(DeviceEmulator emulator) {
    EmulatedPort terminal = new EmulatedPort();
    Thread server = new Thread(() -> terminal.serve(emulator), "pseudo-terminal");
    server.setDaemon(true);
    terminal.server = server;
    server.start();
    return terminal;
  }

  /** A device that never reads, so that writes to it hang once the buffer is full. */
  public static EmulatedPort deaf() {
    return new EmulatedPort();
  }

  public String path() {
    return path;
  }

  /** Sends bytes that nobody asked for. */
  public void send(byte[] bytes) {
    libc.write(master, bytes, new NativeLong(bytes.length));
  }

  private void serve(DeviceEmulator emulator) {
    byte[] buffer = new byte[1024];
    byte[] pollFd =
        java.nio.ByteBuffer.allocate(8)
            .order(java.nio.ByteOrder.nativeOrder())
            .putInt(master)
            .putShort(POLLIN)
            .array();
    while (!closed.get()) {
      if (libc.poll(pollFd, new NativeLong(1), POLL_MILLIS) > 0) {
        int count = libc.read(master, buffer, new NativeLong(buffer.length)).intValue();
        if (count > 0 && !closed.get()) {
          send(emulator.receive(Arrays.copyOf(buffer, count)));
        }
      } else {
        byte[] unasked = emulator.poll();
        if (unasked.length > 0) {
          send(unasked);
        }
      }
    }
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      if (server != null) {
        server.interrupt();
        server.join(5_000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    libc.close(slave);
    libc.close(master);
  }
}
