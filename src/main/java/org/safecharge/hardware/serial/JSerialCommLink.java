package org.safecharge.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.safecharge.model.internal.UsbIdentity;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A real serial port. jSerialComm's writes and closes can hang, so every native call is bounded
 * from outside. A vanished device shows only in return values: {@code isOpen()} stays true, and the
 * disconnect event fires without end, so neither is used.
 */
public final class JSerialCommLink implements SerialLink {
  private static final Logger LOG = LoggerFactory.getLogger(JSerialCommLink.class);

  /** The first open also unpacks and loads the native library. */
  private static final Duration OPEN_LIMIT = Duration.ofSeconds(10);

  private static final Duration CALL_LIMIT = Duration.ofSeconds(1);

  /** The shortest read timeout that a POSIX terminal has. */
  private static final int READ_SLICE_MILLIS = 100;

  private static final int BUFFER_BYTES = 4096;
  private static final int NO_SUCH_FILE = 2;
  private static final int NOT_PERMITTED = 1;
  private static final int ACCESS_DENIED = 13;
  private static final int BUSY = 16;

  private final SerialPort port;
  private final BoundedCalls calls;
  private final AtomicBoolean closed = new AtomicBoolean();

  private JSerialCommLink(SerialPort port, BoundedCalls calls) {
    this.port = port;
    this.calls = calls;
    SerialExitGuard.portOpened();
  }

  public static SerialLink open(String name, int baud) throws IOException {
    BoundedCalls calls = new BoundedCalls("serial " + name);
    try {
      return new JSerialCommLink(
          calls.call("opening the port", OPEN_LIMIT, () -> openPort(name, baud)), calls);
    } catch (IOException e) {
      calls.shutDown();
      throw e;
    }
  }

  private static SerialPort openPort(String name, int baud) throws IOException {
    SerialPort port = find(name);
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_SLICE_MILLIS, 0);
    if (!port.openPort()) {
      int errno = port.getLastErrorCode();
      if (errno == NOT_PERMITTED || errno == ACCESS_DENIED) {
        throw new IOException(
            SerialPorts.permissionAdvice(Path.of(port.getSystemPortPath()), "dialout"));
      }
      // jSerialComm also says "no such file" of a port that this process already holds.
      boolean heldHere = errno == NO_SUCH_FILE && Files.exists(Path.of(port.getSystemPortPath()));
      throw new IOException(adviceFor(heldHere ? BUSY : errno));
    }
    if (Thread.currentThread().isInterrupted()) {
      // The caller gave up waiting, and a port left open would be busy for ever.
      port.closePort();
      throw new IOException("the port opened too late");
    }
    return port;
  }

  /** Looks the name up afresh each time, as a replugged device's symlink points elsewhere. */
  private static SerialPort find(String name) throws IOException {
    // Given a path that is missing, jSerialComm would open its namesake under /dev instead.
    if (!UsbIdentity.isOne(name) && name.contains("/") && !Files.exists(Path.of(name))) {
      throw new IOException(adviceFor(NO_SUCH_FILE));
    }
    try {
      SerialLibrary.load();
      if (UsbIdentity.isOne(name)) {
        return SerialPort.getCommPort(
            SerialPorts.pathOf(UsbIdentity.parse(name), SerialPorts.attached()));
      }
      return SerialPort.getCommPort(
          name.contains("/") ? Path.of(name).toRealPath().toString() : name);
    } catch (SerialPortInvalidPortException e) {
      throw new IOException(adviceFor(NO_SUCH_FILE), e);
    } catch (LinkageError e) {
      throw new IOException(
          "the serial library cannot be loaded; if the temporary folder is mounted noexec, name"
              + " another with -Djava.io.tmpdir",
          e);
    }
  }

  private static String adviceFor(int errno) {
    return switch (errno) {
      case NO_SUCH_FILE, 6, 19 ->
          "no such port; check the cable, and look under /dev/serial/by-id for the device's name";
      case BUSY, 11 ->
          "the port is busy; stop the program that holds it, such as another daemon or"
              + " ModemManager";
      case 21, 25 -> "this is not a serial port; check the device's port in the bench file";
      default -> "the port cannot be opened (system error " + errno + ")";
    };
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    int written = calls.call("writing", CALL_LIMIT, () -> port.writeBytes(bytes, bytes.length));
    if (written != bytes.length) {
      throw gone();
    }
  }

  @Override
  public byte[] read(Duration timeout) throws IOException {
    long deadline = System.nanoTime() + timeout.toNanos();
    byte[] bytes;
    do {
      bytes = calls.call("reading", CALL_LIMIT, this::readSlice);
    } while (bytes.length == 0 && deadline - System.nanoTime() > 0);
    return bytes;
  }

  private byte[] readSlice() throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    int count = port.readBytes(buffer, buffer.length);
    if (count < 0) {
      throw gone();
    }
    return Arrays.copyOf(buffer, count);
  }

  /** Reads instead of flushing, because a flush would also drop a command still being sent. */
  @Override
  public void discardInput() throws IOException {
    int dropped =
        calls.call(
            "reading",
            CALL_LIMIT,
            () -> {
              int waiting = port.bytesAvailable();
              return waiting > 0 ? port.readBytes(new byte[waiting], waiting) : waiting;
            });
    if (dropped < 0) {
      throw gone();
    }
  }

  private static IOException gone() {
    return new IOException("the device is gone; check its cable and power");
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      calls.call("closing", CALL_LIMIT, port::closePort);
    } catch (IOException e) {
      LOG.warn("{}: {}", port.getSystemPortPath(), e.getMessage());
    } finally {
      calls.shutDown();
      SerialExitGuard.portClosed();
    }
  }
}
