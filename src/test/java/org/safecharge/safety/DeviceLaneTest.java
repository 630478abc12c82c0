package org.safecharge.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.emulation.EmulatedBus;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.tasmota.TasmotaEmulator;
import org.safecharge.hardware.tasmota.TasmotaSpec;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Wiring;

/** An "off" does not wait for a device that has stopped answering the call in hand. */
class DeviceLaneTest {
  private final List<String> sent = new CopyOnWriteArrayList<>();
  private DeviceLane lane;
  private CompletableFuture<Void> off;

  @AfterEach
  void close() {
    lane.close();
  }

  @Test
  void anOffAbandonsASerialReadBack() throws Exception {
    List<Duration> waitsBeforeOff = new CopyOnWriteArrayList<>();
    SerialLink mute = mock(SerialLink.class);
    doAnswer(
            call ->
                noteSent(new String(call.getArgument(0, byte[].class), StandardCharsets.US_ASCII)))
        .when(mute)
        .write(any());
    when(mute.read(any()))
        .thenAnswer(
            call -> {
              if (sent.size() == 1) {
                waitsBeforeOff.add(call.getArgument(0));
              }
              return new byte[0];
            });
    connect(new NumatoSpec("port", 4), new Connections((port, baud) -> mute));

    lane.check(() -> true).join();
    assertThat(off).failsWithin(Duration.ofSeconds(30));
    assertThat(sent.get(1)).containsAnyOf("relay off", "relay writeall");
    assertThat(waitsBeforeOff).containsExactly(Duration.ofMillis(50));
  }

  @Test
  void anOffAbandonsATasmotaReadBack() throws Exception {
    EmulatedBus bus = new EmulatedBus();
    TasmotaEmulator plug = new TasmotaEmulator("plug", 1, () -> 0).withoutDelays();
    bus.subscribe("cmnd/plug/Backlog0", (payload, retained) -> noteSent(payload));
    connect(new TasmotaSpec("plug"), Connections.real().with(bus));

    lane.check(() -> true).join();
    plug.connect(bus);
    assertThat(off).succeedsWithin(Duration.ofSeconds(30));
    assertThat(sent.get(1)).startsWith("POWER1 0");
  }

  /** The stop comes just after the first request. */
  private Void noteSent(String request) {
    sent.add(request);
    if (sent.size() == 1) {
      off = lane.allOff();
    }
    return null;
  }

  private void connect(DeviceSpec spec, Connections connections) {
    Wiring wiring =
        new Wiring(
            Map.of("it", spec),
            Map.of("c1", new Wiring.Channel("it", 1)),
            Map.of(),
            MqttSettings.embedded(0));
    lane =
        new DeviceLane(
            "it", Drivers.open(wiring, connections).switches().get("it"), null, Set.of(1));
  }
}
