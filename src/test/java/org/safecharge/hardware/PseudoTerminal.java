package org.safecharge.hardware;

import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.safecharge.SystemTools;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedPort;

/** An {@link EmulatedPort} for tests, which it skips on a system that has none. */
public final class PseudoTerminal implements AutoCloseable {
  private final EmulatedPort port;
  private final Path link;

  private PseudoTerminal(Supplier<EmulatedPort> opener) {
    SystemTools.require(Platform.isLinux(), "pseudo-terminal tests need Linux");
    port = opener.get();
    link = Path.of(System.getProperty("java.io.tmpdir"), "tty-" + UUID.randomUUID());
    try {
      Files.createSymbolicLink(link, Path.of(port.path()));
    } catch (IOException e) {
      port.close();
      throw new UncheckedIOException(e);
    }
  }

  public static PseudoTerminal serving(DeviceEmulator emulator) {
    return new PseudoTerminal(() -> EmulatedPort.serving(emulator));
  }

  public static PseudoTerminal deaf() {
    return new PseudoTerminal(EmulatedPort::deaf);
  }

  /** Never used again, unlike a terminal's number, so no driver reconnects to another test's. */
  public String path() {
    return link.toString();
  }

  public void send(byte[] bytes) {
    port.send(bytes);
  }

  /** The same as {@link #close}, for use inside a try-with-resources block. */
  public void unplug() {
    link.toFile().delete();
    port.close();
  }

  @Override
  public void close() {
    unplug();
  }

  /**
   * A clock that gains a second whenever it is read, for an emulator that misses frames which come
   * too fast. On a busy machine, frames sent well apart can leave a pseudo-terminal together.
   */
  public static LongSupplier unpacedClock() {
    AtomicLong nanos = new AtomicLong();
    return () -> nanos.addAndGet(1_000_000_000L);
  }
}
