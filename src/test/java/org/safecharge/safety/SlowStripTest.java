package org.safecharge.safety;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.MqttBus;
import org.safecharge.hardware.tasmota.TasmotaEmulator;
import org.safecharge.hardware.tasmota.TasmotaSpec;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Point;
import org.safecharge.model.Wiring;
import org.safecharge.telemetry.Mosquitto;

/** An 8-relay Tasmota strip at its real pace, 80 ms away, behind the interlock and Mosquitto. */
class SlowStripTest {
  private static final int RELAYS = 8;

  @Test
  void comesOnOutlastsItsLeaseAndGoesOff() throws Exception {
    holdAndStop(Duration.ofMillis(2500), 1);
  }

  /** Prints the figures in docs/devices.md. */
  @Test
  @EnabledIfSystemProperty(named = "strip.holdSeconds", matches = "\\d+")
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void soak() throws Exception {
    holdAndStop(
        Duration.ofSeconds(Long.getLong("strip.holdSeconds")),
        Integer.getInteger("strip.rounds", 1));
  }

  private static void holdAndStop(Duration hold, int rounds) throws Exception {
    TasmotaEmulator strip =
        new TasmotaEmulator("strip", RELAYS, System::nanoTime).withRoundTrip(Duration.ofMillis(80));
    Random random = new Random(1);
    try (Mosquitto broker = Mosquitto.start("set_tcp_nodelay true");
        MqttBus stripSide = new MqttBus(broker.url());
        MqttBus driverSide = new MqttBus(broker.url());
        Interlock interlock = interlockOn(driverSide)) {
      strip.connect(stripSide);
      assertThat(interlock.start()).isEmpty();
      interlock.onBrokerConnection(true);
      for (int round = 0; round < rounds; round++) {
        long start = System.nanoTime();
        interlock.apply(Levels.of(DoubleStream.generate(() -> 1).limit(RELAYS).toArray()));
        long onMillis = millisSince(start);

        // The extra time lets the stop fall anywhere in the cycle of checks.
        long holdMillis = hold.toMillis() + random.nextInt(400);
        for (start = System.nanoTime(); millisSince(start) < holdMillis; Thread.sleep(10)) {
          interlock.requireNotTripped();
          assertThat(relaysOn(strip)).isEqualTo(RELAYS);
        }

        start = System.nanoTime();
        interlock.trip(Trip.of(Trip.Cause.STOP, "test"));
        // Timers are not run here, so it is the "off" that is timed and not the lease.
        Awaitility.await()
            .pollInterval(Duration.ofMillis(2))
            .until(() -> IntStream.range(0, RELAYS).noneMatch(strip::isOn));
        System.out.printf(
            "on in %d ms, held %d ms, off in %d ms%n", onMillis, holdMillis, millisSince(start));
        interlock.stop("test");
        interlock.reset();
      }
    }
  }

  private static long relaysOn(TasmotaEmulator strip) {
    strip.checkTimers();
    return IntStream.range(0, RELAYS).filter(strip::isOn).count();
  }

  private static long millisSince(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - nanos);
  }

  private static Interlock interlockOn(MessageBus bus) {
    List<Charger> chargers = new ArrayList<>();
    Map<String, Wiring.Channel> switches = new HashMap<>();
    for (int i = 1; i <= RELAYS; i++) {
      chargers.add(new Charger("c" + i, new Point(10 * i, 0), 0, ChargerModel.disc(100, 1, 4)));
      switches.put("c" + i, new Wiring.Channel("strip", i));
    }
    Wiring wiring =
        new Wiring(
            Map.of("strip", new TasmotaSpec("strip")),
            switches,
            Map.of(),
            MqttSettings.embedded(0));
    SafetyLog log =
        new SafetyLog() {
          @Override
          public void record(SafetyEvent event) {}

          @Override
          public boolean isWritable() {
            return true;
          }
        };
    return new Interlock(
        Bench.of("strip", 160, chargers, List.of()),
        wiring,
        Drivers.open(wiring, Connections.real().with(bus)),
        Latch.inMemory(),
        log,
        System::nanoTime,
        trip -> {});
  }
}
