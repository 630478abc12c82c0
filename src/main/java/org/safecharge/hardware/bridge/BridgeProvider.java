package org.safecharge.hardware.bridge;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;

/** The project's own bridge, with relays and attenuators. */
public final class BridgeProvider implements DriverProvider<BridgeSpec> {
  private static final List<String> CHIPS =
      Stream.of(BridgeSpec.Chip.values()).map(Enum::name).toList();
  private static final Key<Boolean> ACTIVE_LOW =
      Key.flag("activeLow", "Whether a low pin closes the relay.").orElse(true);
  private static final Key<Optional<BridgeSpec.Chip>> ATTENUATORS =
      Key.of(
              "attenuators",
              "The attenuator chips, if any.",
              value -> BridgeSpec.Chip.valueOf(value.oneOf("attenuator chip", CHIPS)))
          .withSchema("enum", CHIPS)
          .optional();

  @Override
  public String name() {
    return "bridge";
  }

  @Override
  public Class<BridgeSpec> specType() {
    return BridgeSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, ACTIVE_LOW, ATTENUATORS);
  }

  @Override
  public BridgeSpec read(Settings settings) {
    return new BridgeSpec(
        settings.get(Key.SERIAL_PORT), settings.get(ACTIVE_LOW), settings.get(ATTENUATORS));
  }

  @Override
  public Address address(BridgeSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(BridgeSpec spec) {
    DeviceOutputs outputs = DeviceOutputs.numbered(0, BridgeSpec.CHANNELS);
    return spec.attenuators().isPresent()
        ? Map.of(Job.SWITCH, outputs, Job.ATTENUATOR, outputs)
        : Map.of(Job.SWITCH, outputs);
  }

  @Override
  public Optional<String> missingFor(Job job) {
    return job == Job.ATTENUATOR
        ? Optional.of("until it names its chips; add attenuators: " + String.join(" or ", CHIPS))
        : Optional.empty();
  }

  @Override
  public Switch openSwitch(BridgeSpec spec, Map<Integer, String> used, Connections connections) {
    return new BridgeDevice(spec, used.keySet(), connections.serial());
  }

  @Override
  public Attenuator openAttenuator(BridgeSpec spec, Connections connections) {
    return new BridgeDevice(spec, Set.of(), connections.serial());
  }

  @Override
  public Optional<String> nameAsTimedMaster() {
    return Optional.of("a bridge");
  }

  @Override
  public void emulate(BridgeSpec spec, Emulation emulation) {
    BridgeEmulator board = new BridgeEmulator(spec, emulation::nanoTime);
    emulation.plugIn(board);
    emulation.wire(board, 0);
    board.listenToLevels(emulation::setLevel);
    emulation.onTick(board::checkLease);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(0, 1).onPort("/dev/ttyUSB0").with(ACTIVE_LOW, true);
  }
}
