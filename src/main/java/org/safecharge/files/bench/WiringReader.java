package org.safecharge.files.bench;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Heights;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Job;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Numbers;
import org.safecharge.model.Wiring;

/** Reads the hardware keys of a bench file, and refuses wiring that could not be driven safely. */
final class WiringReader {

  private record Owner(String id, SourceLocation place) {
    @Override
    public String toString() {
      return id + " on line " + place.line();
    }
  }

  /** A person's outputs are numbered by charger, from 0, which leaves this for the master. */
  private static final int MASTER_BY_HAND = -1;

  /** Not a valid device id. Every gpio device draws on the pins of this one header. */
  private static final String GPIO_HEADER = "the GPIO header";

  private final boolean needsSwitches;
  private final MqttSettings mqtt;
  private final Map<String, DeviceSpec> devices = new LinkedHashMap<>();
  private final Map<String, String> devicePlaces = new HashMap<>();
  private final Map<String, Owner> addressOwners = new HashMap<>();
  private final Map<String, Wiring.Channel> switches = new LinkedHashMap<>();
  private final Map<String, Wiring.Channel> attenuators = new LinkedHashMap<>();
  private final Map<Job, Map<Wiring.Channel, Owner>> channelOwners = new EnumMap<>(Job.class);
  private final Wiring.@Nullable Channel master;
  private final Map<String, String> positioners = new LinkedHashMap<>();
  private final @Nullable Double heightM;
  private int chargerIndex;

  WiringReader(Fields bench, boolean needsSwitches) {
    this.needsSwitches = needsSwitches;
    this.heightM = bench.optional("height").map(Heights::read).orElse(null);
    this.mqtt =
        bench
            .optional("mqtt")
            .map(section -> MqttReader.read(section, bench))
            .orElse(MqttSettings.embedded(MqttSettings.DEFAULT_PORT));
    for (Value declaration :
        bench.optional("devices").map(Value::entries).orElse(Map.of()).values()) {
      declare(declaration);
    }
    master =
        bench
            .optional("master")
            .map(
                link ->
                    claim(
                        "the master switch", "the master switch", link, Job.SWITCH, MASTER_BY_HAND))
            .orElse(null);
  }

  /** To be called for each charger, in the bench's order. */
  void connect(String chargerId, Fields charger) {
    charger
        .optional("switch")
        .ifPresent(link -> switches.put(chargerId, claim(chargerId, link, Job.SWITCH)));
    charger
        .optional("attenuator")
        .ifPresent(link -> attenuators.put(chargerId, claim(chargerId, link, Job.ATTENUATOR)));
    if (needsSwitches && !switches.containsKey(chargerId)) {
      throw charger.error(
          "charger "
              + chargerId
              + " has no switch, so it could not be turned off;"
              + " add one like switch: {device: relays, channel: 0}");
    }
    chargerIndex++;
  }

  /** To be called for each meter. */
  void mount(String meterId, Fields meter) {
    Value link = meter.optional("positioner").orElse(null);
    if (link == null) {
      return;
    }
    String owner = "meter " + meterId;
    String what = "the positioner of " + owner;
    Value reference = link.fields(what, List.of("device")).required("device");
    String deviceId = reference.text();
    Travel.Heights heights =
        Drivers.travelOf(declared(what, reference))
            .orElseThrow(
                () ->
                    reference.error(
                        "device "
                            + deviceId
                            + " cannot be "
                            + what
                            + ": its driver has no positioner"))
            .heights();
    if (positioners.containsValue(deviceId)) {
      throw reference.error(
          "device " + deviceId + " cannot be " + what + ": it carries another meter");
    }
    if (heights != null && (heightM == null || !heights.contains(heightM))) {
      throw reference.error(
          "device "
              + deviceId
              + " has a Z axis, so the bench must state the height of its chargers and nodes, from "
              + Numbers.toMillimetre(heights.minM())
              + " to "
              + Numbers.toMillimetre(heights.maxM())
              + " m, like height: "
              + Numbers.toMillimetre(heights.minM()));
    }
    positioners.put(meterId, deviceId);
  }

  Wiring wiring() {
    return new Wiring(devices, switches, attenuators, master, mqtt, positioners, heightM);
  }

  Map<String, String> devicePlaces() {
    return devicePlaces;
  }

  private void declare(Value declaration) {
    String id = Ids.checked(declaration.name(), "device id", declaration.place());
    DeviceSpec device = DeviceReader.read(declaration, DriverCatalog.installed());
    String address = Drivers.addressOf(device).exclusiveName().orElse(null);
    if (address != null) {
      Owner earlier = addressOwners.putIfAbsent(address, new Owner(id, declaration.place()));
      if (earlier != null) {
        throw declaration.error("device " + id + " uses " + address + ", but so does " + earlier);
      }
    }
    devices.put(id, device);
    devicePlaces.put(id, declaration.place().toString());
  }

  private Wiring.Channel claim(String chargerId, Value link, Job job) {
    String owner = "charger " + chargerId;
    return claim("the " + job.key() + " of " + owner, owner, link, job, chargerIndex);
  }

  private Wiring.Channel claim(String what, String owner, Value link, Job job, int ownOutput) {
    Fields fields = link.fields(what, List.of("device", "channel"));
    Value reference = fields.required("device");
    String deviceId = reference.text();
    DeviceSpec device = declared(what, reference);
    DriverProvider<DeviceSpec> provider = DriverCatalog.installed().providerOf(device);
    DeviceOutputs outputs = provider.outputs(device).get(job);
    if (outputs == null) {
      String cause =
          provider
              .missingFor(job)
              .map(missing -> " " + missing)
              .orElse(": its driver has no " + job.key());
      throw reference.error("device " + deviceId + " cannot be " + what + cause);
    }
    if (!(outputs instanceof DeviceOutputs.Numbered channels)) {
      // A channel may label a sheet of foil, but no two chargers ever share one.
      fields.optional("channel").ifPresent(label -> label.whole(0, Integer.MAX_VALUE));
      return new Wiring.Channel(deviceId, ownOutput);
    }
    boolean implied = channels.firstIsImplied() && fields.optional("channel").isEmpty();
    Wiring.Channel channel =
        new Wiring.Channel(
            deviceId,
            implied
                ? channels.first()
                : fields.required("channel").whole(channels.first(), channels.last()));
    String board = provider.address(device) instanceof Address.Gpio ? GPIO_HEADER : deviceId;
    Owner earlier =
        channelOwners
            .computeIfAbsent(job, unused -> new HashMap<>())
            .putIfAbsent(
                new Wiring.Channel(board, channel.number()), new Owner(owner, link.place()));
    if (earlier != null) {
      throw link.error(what + " is " + channel + ", which already serves " + earlier);
    }
    return channel;
  }

  private DeviceSpec declared(String what, Value reference) {
    DeviceSpec device = devices.get(reference.text());
    if (device == null) {
      throw reference.error(
          what
              + " names device "
              + Spelling.quote(reference.text())
              + ", which is not declared under devices"
              + Spelling.suggest(reference.text(), devices.keySet()));
    }
    return device;
  }
}
