package org.safecharge.daemon.check;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safecharge.daemon.check.CheckReport.Condition;
import org.safecharge.daemon.check.CheckReport.Probed;
import org.safecharge.daemon.intake.DeviceBus;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.serial.SerialPorts;
import org.safecharge.hardware.spi.Address;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Wiring;
import org.safecharge.simulation.VirtualBench;
import org.safecharge.telemetry.broker.EmbeddedBroker;
import org.safecharge.telemetry.client.PassiveListener;

/** Looks at a bench without switching anything, and without a data folder. */
public final class BenchCheck {
  private static final long SEED = 1;

  private final BenchSetup setup;
  private final @Nullable VirtualBench virtualBench;
  private final MqttSettings mqtt;
  private final Findings findings = new Findings();
  private final InstrumentTracker rollCall;

  private BenchCheck(BenchSetup setup, @Nullable VirtualBench virtualBench) {
    this.setup = setup;
    this.virtualBench = virtualBench;
    this.mqtt = virtualBench == null ? setup.wiring().mqtt() : MqttSettings.embedded(0);
    this.rollCall = new InstrumentTracker(setup.bench());
  }

  public static CheckReport run(BenchSetup setup, Duration listenFor, boolean simulate)
      throws InterruptedException {
    try (VirtualBench virtual =
        simulate ? new VirtualBench(setup.bench(), setup.wiring(), SEED) : null) {
      return new BenchCheck(setup, virtual).run(listenFor);
    }
  }

  /** Listens first, which gives plugs time to join a broker that has only just started. */
  private CheckReport run(Duration listenFor) throws InterruptedException {
    try (EmbeddedBroker own = mqtt.url() == null ? startBroker() : null) {
      String url = own == null ? mqtt.localUrl() : own.url();
      boolean listened = listen(url, listenFor);
      List<Probed> devices = probe(url);
      if (listened) {
        rollCall.advise(findings);
      }
      return report(
          devices, listened ? (own == null ? mqtt : mqtt.withPort(own.port())).localUrl() : null);
    }
  }

  private @Nullable EmbeddedBroker startBroker() {
    try {
      EmbeddedBroker.requireRoutable(setup.bench(), mqtt);
    } catch (BadInputException e) {
      findings.problems().add(String.valueOf(e.getMessage()));
    }
    try {
      return EmbeddedBroker.start(mqtt);
    } catch (IOException e) {
      findings
          .problems()
          .add("a daemon could not start now, perhaps because one is running: " + e.getMessage());
      return null;
    }
  }

  private boolean listen(String url, Duration listenFor) throws InterruptedException {
    try (PassiveListener ear = PassiveListener.connect(setup.bench().name(), mqtt, url, rollCall)) {
      if (virtualBench == null) {
        Pace.REAL_TIME.waitFor(listenFor);
      } else {
        virtualBench.connect(url, ear::received);
        virtualBench.pace().waitFor(listenFor);
        // Its instruments must stop before their listener does. Its devices go on answering.
        virtualBench.close();
      }
      if (!ear.isConnected()) {
        findings.problems().add("the MQTT broker dropped the connection; look in its log");
      }
      return true;
    } catch (IOException e) {
      findings.problems().add(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private List<Probed> probe(String url) throws InterruptedException {
    Wiring wiring = wiring();
    try (DeviceBus bus = new DeviceBus(mqtt, url)) {
      Connections connections =
          virtualBench == null ? Connections.real().with(bus) : virtualBench.connections();
      Map<String, Positioner> positioners =
          Drivers.openPositioners(
              wiring, connections, virtualBench == null ? Pace.REAL_TIME : virtualBench.pace());
      try (Devices devices = Drivers.open(wiring, connections)) {
        return new DeviceProbes(setup, wiring, devices, positioners).run(findings);
      } finally {
        positioners.values().forEach(Positioner::close);
      }
    }
  }

  private Wiring wiring() {
    return virtualBench == null ? setup.wiring() : virtualBench.wiring();
  }

  private CheckReport report(List<Probed> devices, @Nullable String broker) {
    List<Address> failed =
        devices.stream()
            .filter(device -> device.status() == Condition.FAILED)
            .map(
                device ->
                    Drivers.addressOf(Objects.requireNonNull(wiring().devices().get(device.id()))))
            .toList();
    if (failed.stream().anyMatch(Address.Mqtt.class::isInstance)
        && mqtt.url() == null
        && mqtt.listener().isLoopback()) {
      findings
          .problems()
          .add(
              "the embedded broker listens on 127.0.0.1 alone, where a plug cannot reach it; set mqtt.host and a login, or name the plug's broker in mqtt.url");
    }
    boolean listPorts =
        virtualBench == null && failed.stream().anyMatch(Address.Serial.class::isInstance);
    return new CheckReport(
        setup.bench().name(),
        virtualBench != null,
        findings.problems().isEmpty(),
        devices,
        broker,
        rollCall.nodes(),
        rollCall.meters(),
        rollCall.strangers(),
        rollCall.rejected(),
        listPorts ? SerialPorts.candidates() : List.of(),
        findings.problems(),
        findings.warnings());
  }
}
