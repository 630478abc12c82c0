package org.safecharge.hardware.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.hardware.numato.NumatoSwitch;

class JSerialCommLinkTest {
  @Test
  void aWriteThatNobodyReadsEndsAndSoDoesClose() throws Exception {
    try (PseudoTerminal terminal = PseudoTerminal.deaf();
        SerialLink link = JSerialCommLink.open(terminal.path(), 9600)) {
      assertThatThrownBy(() -> link.write(new byte[1 << 20])).hasMessageContaining("writing hangs");
    }
  }

  @Test
  void aVanishedDeviceFailsReadsAndWrites() throws Exception {
    try (PseudoTerminal terminal = PseudoTerminal.deaf();
        SerialLink link = JSerialCommLink.open(terminal.path(), 9600)) {
      terminal.unplug();
      assertThatThrownBy(() -> link.read(Duration.ofSeconds(1))).hasMessageContaining("gone");
      assertThatThrownBy(() -> link.write(new byte[1])).hasMessageContaining("gone");
    }
  }

  @Test
  void aPortIsBusyUntilItsHolderClosesIt() throws Exception {
    try (PseudoTerminal terminal = PseudoTerminal.serving(bytes -> bytes)) {
      SerialLink holder = JSerialCommLink.open(terminal.path(), 9600);
      assertThatThrownBy(() -> JSerialCommLink.open(terminal.path(), 9600))
          .hasMessageContaining("busy");
      holder.close();
      try (SerialLink next = JSerialCommLink.open(terminal.path(), 9600)) {
        next.write(new byte[] {42});
        assertThat(next.read(Duration.ofSeconds(10))).containsExactly(42);
      }
    }
  }

  @Test
  void anOrdinaryFileIsNotAPort(@TempDir Path folder) throws Exception {
    Path file = Files.createFile(folder.resolve("notes"));
    assertThatThrownBy(() -> JSerialCommLink.open(file.toString(), 9600))
        .hasMessageContaining("not a serial port");
  }

  @Test
  void aShutdownHookCanStillSwitchOff() throws Exception {
    NumatoEmulator board = new NumatoEmulator(8);
    try (PseudoTerminal terminal = PseudoTerminal.serving(board)) {
      Process process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-cp",
                  System.getProperty("java.class.path"),
                  SlowToExit.class.getName(),
                  terminal.path())
              .redirectErrorStream(true)
              .start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
      assertThat(board.isOn(0)).as(output).isFalse();
    }
  }

  /** Switches a relay on, and off again well after the JVM has begun to shut down. */
  public static final class SlowToExit {
    public static void main(String[] args) throws DeviceException {
      Switch relays =
          new NumatoSwitch(new NumatoSpec(args[0], 8), Set.of(0), JSerialCommLink::open);
      relays.set(0, true);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> switchOffLate(relays)));
    }

    private static void switchOffLate(Switch relays) {
      try (relays) {
        Thread.sleep(600);
        relays.allOff();
      } catch (DeviceException | InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
