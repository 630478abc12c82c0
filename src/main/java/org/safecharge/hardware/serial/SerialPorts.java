package org.safecharge.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.spi.Address;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Wiring;
import org.safecharge.model.internal.UsbIdentity;

/** What is plugged into this machine. Looking opens no port. */
public final class SerialPorts {
  private static final Path BY_ID = Path.of("/dev/serial/by-id");

  record UsbPort(String path, UsbIdentity identity) {}

  private SerialPorts() {}

  /**
   * Keeps the bench's serial ports usable while the JVM exits, until the result is closed. The
   * library cannot be loaded once the exit has begun, so this also loads it.
   */
  public static AutoCloseable holdThroughExit(Wiring wiring) {
    if (wiring.devices().values().stream().noneMatch(SerialPorts::isSerial)) {
      return () -> {};
    }
    try {
      SerialExitGuard.portOpened();
      return SerialExitGuard::portClosed;
    } catch (LinkageError e) {
      // The first driver to open a port says what to do about it.
      return () -> {};
    }
  }

  private static boolean isSerial(DeviceSpec device) {
    return Drivers.addressOf(device) instanceof Address.Serial;
  }

  /** The device file behind a link or a USB identity; the name itself while there is none. */
  public static String realPath(String name) {
    try {
      String path = UsbIdentity.isOne(name) ? pathOf(UsbIdentity.parse(name), attached()) : name;
      return Path.of(path).toRealPath().toString();
    } catch (IOException | InvalidPathException | LinkageError e) {
      return name;
    }
  }

  /** Each USB serial device by the names that a bench file can use for it. */
  public static List<String> candidates() {
    try {
      return candidates(BY_ID, attached());
    } catch (LinkageError e) {
      return candidates(BY_ID, List.of());
    }
  }

  static List<String> candidates(Path byId, List<UsbPort> attached) {
    List<String> names = new ArrayList<>();
    try (Stream<Path> links = Files.list(byId)) {
      links.map(Path::toString).sorted().forEach(names::add);
    } catch (IOException e) {
      // The folder exists only while a device is plugged in.
    }
    attached.forEach(port -> names.add(port.identity() + " (" + port.path() + ")"));
    return names;
  }

  static List<UsbPort> attached() {
    SerialLibrary.load();
    return Stream.of(SerialPort.getCommPorts())
        .filter(port -> port.getVendorID() > 0)
        .map(
            port ->
                new UsbPort(
                    port.getSystemPortPath(),
                    new UsbIdentity(port.getVendorID(), port.getProductID(), serialOf(port))))
        .toList();
  }

  private static @Nullable String serialOf(SerialPort port) {
    String serial = port.getSerialNumber();
    return serial == null || serial.isBlank() || serial.equals("Unknown") ? null : serial;
  }

  /** Never guesses between two devices, since commands would reach the wrong relays. */
  static String pathOf(UsbIdentity wanted, List<UsbPort> attached) throws IOException {
    List<String> paths =
        attached.stream()
            .filter(port -> wanted.matches(port.identity()))
            .map(UsbPort::path)
            .toList();
    if (paths.isEmpty()) {
      throw new IOException(
          "no such USB device is plugged in; check the cable, and compare with lsusb");
    }
    if (paths.size() > 1) {
      throw new IOException(
          String.join(" and ", paths)
              + " have this identity; add the serial number, or use a name under"
              + " /dev/serial/by-path");
    }
    return paths.get(0);
  }

  /** What to do when a device file may not be opened. */
  public static String permissionAdvice(Path device, String usualGroup) {
    String group;
    try {
      group =
          Files.readAttributes(device, java.nio.file.attribute.PosixFileAttributes.class)
              .group()
              .getName();
    } catch (IOException | UnsupportedOperationException e) {
      group = usualGroup;
    }
    if (group.equals("root")) {
      return "permission denied; only root may use "
          + device
          + ", so give it to the group "
          + usualGroup
          + " with a udev rule";
    }
    return "permission denied; run \"sudo usermod -aG "
        + group
        + " "
        + System.getProperty("user.name")
        + "\" and log in again";
  }
}
