package org.safecharge.daemon.check;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.daemon.check.CheckReport.Condition;
import org.safecharge.daemon.check.CheckReport.Probed;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.DeviceView;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.MotionException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.spi.Address;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Wiring;

/** Asks every device for its state, all at once. It only ever reads. */
final class DeviceProbes {
  /** Drivers time out by themselves; this is for one that does not. */
  private static final long TIMEOUT_SECONDS = 20;

  private final BenchSetup setup;
  private final Wiring wiring;
  private final Devices devices;
  private final Map<String, Positioner> positionersByDevice = new HashMap<>();

  DeviceProbes(
      BenchSetup setup,
      Wiring wiring,
      Devices devices,
      Map<String, Positioner> positionersByMeter) {
    positionersByMeter.forEach(
        (meterId, positioner) ->
            positionersByDevice.put(
                Objects.requireNonNull(wiring.positioners().get(meterId)), positioner));
    this.setup = setup;
    this.wiring = wiring;
    this.devices = devices;
  }

  List<Probed> run(Findings findings) throws InterruptedException {
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      Map<String, Future<Probed>> probes = new LinkedHashMap<>();
      wiring.devices().keySet().forEach(id -> probes.put(id, threads.submit(() -> probe(id))));
      List<Probed> results = new ArrayList<>();
      for (Map.Entry<String, Future<Probed>> probe : probes.entrySet()) {
        results.add(outcome(probe.getKey(), probe.getValue()));
      }
      results.forEach(device -> advise(device, findings));
      return results;
    } finally {
      threads.shutdownNow();
    }
  }

  private Probed outcome(String id, Future<Probed> probe) throws InterruptedException {
    try {
      return probe.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String fault =
          cause instanceof DeviceException || cause instanceof MotionException
              ? cause.getMessage()
              : cause.toString();
      return describe(id, Condition.FAILED, Map.of(), fault);
    } catch (TimeoutException e) {
      return describe(id, Condition.FAILED, Map.of(), "it hangs; unplug it and plug it in again");
    }
  }

  private Probed probe(String id) throws DeviceException, MotionException, InterruptedException {
    Positioner positioner = positionersByDevice.get(id);
    if (positioner != null) {
      positioner.probe();
      return describe(id, Condition.OK, Map.of(), null);
    }
    DeviceView device = devices.view(id);
    if (!device.isUsed()) {
      return describe(id, Condition.UNUSED, Map.of(), null);
    }
    if (Drivers.addressOf(specOf(id)) instanceof Address.ByHand) {
      return describe(id, Condition.MANUAL, Map.of(), null);
    }
    List<Integer> attenuators =
        wiring.attenuators().values().stream()
            .filter(channel -> channel.deviceId().equals(id))
            .map(Wiring.Channel::number)
            .toList();
    return describe(id, Condition.OK, device.probe(attenuators), null);
  }

  private DeviceSpec specOf(String id) {
    return Objects.requireNonNull(wiring.devices().get(id));
  }

  private Probed describe(
      String id, Condition status, Map<Integer, OutputState> states, @Nullable String fault) {

    return new Probed(
        id,
        Drivers.nameOf(specOf(id)),
        status,
        outputsIn(OutputState.ON, id, states),
        outputsIn(OutputState.UNKNOWN, id, states),
        leaseOf(id).map(lease -> lease.toMillis() / 1000.0).orElse(null),
        fault);
  }

  private List<String> outputsIn(OutputState wanted, String id, Map<Integer, OutputState> states) {
    return Drivers.outputIds(wiring, id).entrySet().stream()
        .filter(output -> states.getOrDefault(output.getKey(), OutputState.UNKNOWN) == wanted)
        .map(Map.Entry::getValue)
        .toList();
  }

  private Optional<Duration> leaseOf(String id) {
    return devices.view(id).lease();
  }

  private void advise(Probed device, Findings findings) {
    String name = setup.placeOfDevice(device.id()) + ": device " + device.id();
    if (device.fault() != null) {
      findings.problems().add(name + ": " + device.fault());
    }
    if (!device.on().isEmpty()) {
      String on = String.join(", ", device.on());
      findings
          .problems()
          .add(name + " has " + on + " switched ON; starting the daemon switches everything off");
    }
    if (device.status() == Condition.UNUSED) {
      findings
          .warnings()
          .add(
              name
                  + (Drivers.travelOf(specOf(device.id())).isPresent()
                      ? " carries no meter; give one the key positioner"
                      : " has nothing wired to it, so it is never switched off"));
    }
    DeviceView view = devices.view(device.id());
    if (view.lacksFeedback()) {
      findings
          .warnings()
          .add(name + " cannot report its relays, so its chargers always count as on");
    }
    Wiring.Channel master = wiring.master();
    boolean masterHasLease = master != null && leaseOf(master.deviceId()).isPresent();
    if (view.hasRelays() && view.lease().isEmpty() && !masterHasLease) {
      findings
          .warnings()
          .add(
              name
                  + " has no timer, so its relays stay as they are if the daemon dies; "
                  + timedMasters()
                  + " as master would cut them off");
    }
  }

  private static String timedMasters() {
    return DriverCatalog.installed().all().stream()
        .flatMap(provider -> provider.nameAsTimedMaster().stream())
        .collect(Collectors.joining(" or "));
  }
}
