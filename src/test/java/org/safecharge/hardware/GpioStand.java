package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.plugin.mock.provider.gpio.digital.MockDigitalOutputProviderImpl;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.safecharge.hardware.gpio.GpioSpec;
import org.safecharge.model.DeviceSpec;

/** A relay board on Pi4J's mock pins. It fails a test in which claiming a pin closes its relay. */
final class GpioStand extends SwitchStand {
  private final boolean activeLow;
  private final Map<Integer, DigitalOutput> outputs = new HashMap<>();
  private final Set<Integer> leftOn = new HashSet<>();

  GpioStand(boolean activeLow) {
    super(26, 5);
    this.activeLow = activeLow;
  }

  @Override
  DeviceSpec spec() {
    return new GpioSpec(activeLow);
  }

  @Override
  Connections connections() {
    Connections none = new Connections((port, baud) -> fail("opened " + port));
    return new Connections(
        none.serial(), none.network(), new Pi4jPins(Watched::new), none.broker(), none.operator());
  }

  @Override
  boolean isOn(int pin) {
    DigitalOutput output = outputs.get(pin);
    return output == null ? leftOn.contains(pin) : output.isHigh() != activeLow;
  }

  @Override
  void leaveOn(int pin) {
    leftOn.add(pin);
  }

  private final class Watched extends MockDigitalOutputProviderImpl {
    @Override
    public DigitalOutput create(DigitalOutputConfig config) {
      assertThat(config.initialState().isHigh()).as("the level at the claim").isEqualTo(activeLow);
      DigitalOutput output = super.create(config);
      outputs.put(config.address(), output);
      return output;
    }
  }
}
