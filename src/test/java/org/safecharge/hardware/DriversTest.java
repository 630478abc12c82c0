package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.safecharge.hardware.manual.ManualSpec;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.hardware.numato.NumatoSwitch;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Wiring;

class DriversTest {
  private static final Connections NO_IO =
      new Connections(
          (port, baud) -> {
            throw new AssertionError("opened " + port);
          });

  private static Wiring wiring(String switchDevice, int channel) {
    return new Wiring(
        Map.of("relays", new NumatoSpec("test", 8), "foil", new ManualSpec()),
        Map.of("c1", new Wiring.Channel(switchDevice, channel)),
        Map.of("c1", new Wiring.Channel("foil", 0)),
        MqttSettings.embedded(0));
  }

  @Test
  void buildsDriversWithoutTouchingAPort() {
    try (Devices devices = Drivers.open(wiring("relays", 7), NO_IO)) {
      assertThat(devices.switches().get("relays")).isInstanceOf(NumatoSwitch.class);
      assertThat(devices.attenuators().get("foil")).isInstanceOf(Foil.class);
    }
  }

  @Test
  void refusesAChannelThatTheBoardLacks() {
    assertThatThrownBy(() -> Drivers.open(wiring("relays", 8), NO_IO))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("channels 0 to 7, not 8");
  }
}
