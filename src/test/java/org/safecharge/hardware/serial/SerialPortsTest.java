package org.safecharge.hardware.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.hardware.serial.SerialPorts.UsbPort;
import org.safecharge.model.internal.UsbIdentity;

class SerialPortsTest {
  private static final List<UsbPort> ATTACHED =
      List.of(
          new UsbPort("/dev/ttyUSB0", new UsbIdentity(0x0403, 0x6001, "A1")),
          new UsbPort("/dev/ttyUSB1", new UsbIdentity(0x0403, 0x6001, "B2")),
          new UsbPort("/dev/ttyUSB2", new UsbIdentity(0x1a86, 0x7523, null)));

  private static String find(String identity) throws IOException {
    return SerialPorts.pathOf(UsbIdentity.parse(identity), ATTACHED);
  }

  @Test
  void findsADeviceByItsIdentity() throws IOException {
    assertThat(find("usb:1A86:7523")).isEqualTo("/dev/ttyUSB2");
    assertThat(find("usb:0403:6001:B2")).isEqualTo("/dev/ttyUSB1");
  }

  @Test
  void neverGuesses() {
    assertThatThrownBy(() -> find("usb:0403:6001"))
        .hasMessageContaining("/dev/ttyUSB0 and /dev/ttyUSB1");
    assertThatThrownBy(() -> find("usb:0403:6001:C3")).hasMessageContaining("no such USB device");
  }

  @Test
  void listsWhatABenchFileCouldName(@TempDir Path byId) throws IOException {
    Path link = Files.createFile(byId.resolve("usb-Numato-if00"));
    assertThat(SerialPorts.candidates(byId, ATTACHED))
        .contains(link.toString(), "usb:0403:6001:A1 (/dev/ttyUSB0)");
    assertThat(SerialPorts.candidates(byId.resolve("absent"), List.of())).isEmpty();
  }

  @Test
  void saysWhatToDoAboutAMissingPermission(@TempDir Path folder) {
    Path absent = folder.resolve("absent");
    assertThat(SerialPorts.permissionAdvice(absent, "dialout")).contains("usermod -aG dialout");
  }
}
