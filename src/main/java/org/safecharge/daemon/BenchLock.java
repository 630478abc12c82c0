package org.safecharge.daemon;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.serial.SerialPorts;
import org.safecharge.hardware.spi.Address;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;

/**
 * Keeps a second daemon on this machine, whatever its data folder, from owning the same devices.
 * The system lets go of the locks when the process dies.
 */
final class BenchLock implements AutoCloseable {
  /** Unlike the temporary folder, this one is shared with services. */
  private static final Path SYSTEM_LOCKS = Path.of("/run/lock");

  private static final int DEFAULT_MQTT_PORT = 1883;

  private final List<FileChannel> files = new ArrayList<>();

  void claim(BenchSetup setup) throws IOException {
    Set<String> claimed = new HashSet<>();
    for (String id : setup.wiring().devices().keySet()) {
      for (String identity : identities(setup, id)) {
        if (claimed.add(identity) && !lock(identity)) {
          throw new BadInputException(
              setup.placeOfDevice(id)
                  + ": another daemon already owns device "
                  + id
                  + " of bench "
                  + setup.bench().name());
        }
      }
    }
  }

  /** Where the device really is, however the file spells that and whatever else it says of it. */
  private static List<String> identities(BenchSetup setup, String id) {
    Address device = Drivers.addressOf(Objects.requireNonNull(setup.wiring().devices().get(id)));
    Set<Integer> relays = setup.wiring().relayChannels(id);
    if (device instanceof Address.ByHand) {
      // A manual device has no port, so lock on the file's path.
      return relays.isEmpty()
          ? List.of()
          : List.of(
              SerialPorts.realPath(String.valueOf(setup.file()))
                  + " "
                  + setup.bench().name()
                  + " "
                  + id);
    } else if (device instanceof Address.Gpio) {
      return relays.stream().map(pin -> "gpio " + pin).toList();
    } else if (device instanceof Address.Mqtt plug) {
      return List.of("mqtt " + brokerAddress(setup.wiring().mqtt()) + " " + plug.topic());
    } else if (device instanceof Address.Tcp tcp) {
      return List.of("tcp " + address(tcp.host(), tcp.port()));
    }
    String port = ((Address.Serial) device).port();
    // The name still holds after the board is plugged in again, when its device file is a new one.
    return List.of("serial " + port, "serial " + deviceFile(port));
  }

  /**
   * The system gives an unplugged board's path to the next one, so the file's age tells them apart.
   */
  private static String deviceFile(String port) {
    String path = SerialPorts.realPath(port);
    try {
      return path + " " + Files.getAttribute(Path.of(path), "unix:ctime");
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      return path;
    }
  }

  private static String brokerAddress(MqttSettings mqtt) {
    if (mqtt.url() == null) {
      return address("localhost", mqtt.port());
    }
    URI url = URI.create(mqtt.url());
    return url.getHost() == null
        ? mqtt.url()
        : address(url.getHost(), url.getPort() < 0 ? DEFAULT_MQTT_PORT : url.getPort());
  }

  private static String address(String host, int port) {
    try {
      InetAddress address = InetAddress.getByName(host);
      return (address.isLoopbackAddress() ? "localhost" : address.getHostAddress()) + ":" + port;
    } catch (UnknownHostException e) {
      return host.toLowerCase(Locale.ROOT) + ":" + port;
    }
  }

  private boolean lock(String identity) throws IOException {
    Path folder =
        Files.isWritable(SYSTEM_LOCKS)
            ? SYSTEM_LOCKS
            : Path.of(System.getProperty("java.io.tmpdir"));
    Path file =
        folder.resolve(
            "safecharge-"
                + UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8))
                + ".lock");
    try {
      // Writable by all, so that a lock left by one user does not shut out the next.
      Files.createFile(file).toFile().setWritable(true, false);
    } catch (FileAlreadyExistsException e) {
      // An earlier daemon made it. Only the lock on it counts.
    }
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    files.add(channel);
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    for (FileChannel file : files) {
      file.close();
    }
  }
}
