package org.safecharge.hardware.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.Switch;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;

/**
 * All that the product knows about one kind of device. Providers are found by {@link
 * java.util.ServiceLoader}, so each needs a public constructor without arguments and a line in
 * {@code META-INF/services/org.safecharge.hardware.spi.DriverProvider}. No method here may do I/O:
 * a driver connects when it is first used.
 *
 * @param <S> a record of the settings of one device
 */
public interface DriverProvider<S extends DeviceSpec> {
  /** The word after {@code driver:} in a bench file: lower-case letters, digits and hyphens. */
  String name();

  /** No two providers may share it. */
  Class<S> specType();

  /** The keys that a bench file may give. Any other is refused, and the schema is made of them. */
  List<Key<?>> keys();

  S read(Settings settings);

  Address address(S spec);

  /** The jobs that this device can do, and its outputs for each. */
  Map<Job, DeviceOutputs> outputs(S spec);

  /**
   * For a job that the device could do with other settings: the end of the sentence "device d
   * cannot be the attenuator of charger c1".
   */
  default Optional<String> missingFor(Job job) {
    return Optional.empty();
  }

  /**
   * Called if the device has {@link Job#SWITCH}. A switch that is also an {@link Attenuator} does
   * both jobs, since a port can have only one owner.
   *
   * @param used the channels that the bench uses, each with its charger's id or {@code master}
   */
  default Switch openSwitch(S spec, Map<Integer, String> used, Connections connections) {
    throw new BadInputException("the " + name() + " driver has no switch");
  }

  /** Called if the device has {@link Job#ATTENUATOR}. */
  default Attenuator openAttenuator(S spec, Connections connections) {
    throw new BadInputException("the " + name() + " driver has no attenuator");
  }

  /**
   * Called if the device has {@link Job#POSITIONER}.
   *
   * @param pace for every wait, since an emulated machine moves in the bench's time
   */
  default Positioner openPositioner(S spec, Connections connections, Pace pace) {
    throw new BadInputException("the " + name() + " driver has no positioner");
  }

  /**
   * Present if its switches have a {@link Switch#lease}: what to call the device, such as "a
   * bridge", when {@code check} recommends a master switch with a timer.
   */
  default Optional<String> nameAsTimedMaster() {
    return Optional.empty();
  }

  /** Puts a stand-in for the device on the virtual bench, for {@code --simulate} and for tests. */
  void emulate(S spec, Emulation emulation);

  Starter starter();
}
