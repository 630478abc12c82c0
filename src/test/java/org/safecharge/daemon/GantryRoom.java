package org.safecharge.daemon;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.MqttBus;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedPort;
import org.safecharge.hardware.grbl.GrblEmulator;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.simulation.VirtualRoom;

/**
 * A room for a real daemon: relays and a Grbl gantry on pseudo-terminals, and a meter and nodes
 * that publish the true field in real time. The meter does not say where it is, and every fault
 * knocks the probe aside until it is homed, so a reading that should not have counted is a wrong
 * one.
 */
final class GantryRoom implements AutoCloseable {
  private static final double KNOCK_M = 0.25;
  private static final long PUBLISH_INTERVAL_MILLIS = 50;

  enum Fault {
    ALARM_WHILE_MOVING,
    RESET_WHILE_READING,
    UNPLUGGED_WHILE_MOVING
  }

  final VirtualRoom room;
  final BenchSetup setup;
  final AtomicInteger homings = new AtomicInteger();
  final AtomicInteger movesInALitDisc = new AtomicInteger();
  final Queue<Fault> faults = new ConcurrentLinkedQueue<>();
  final GrblEmulator gantry;

  /** All that the gantry has been sent. */
  @SuppressWarnings("JdkObsolete") // The port writes it on a thread of its own.
  final StringBuffer received = new StringBuffer();

  private final long startNanos = System.nanoTime();
  private volatile boolean freezeWanted;
  private volatile Long frozenAtNanos;

  /** The probe's reading is sent before the field can change, however busy the machine is. */
  private final Object fieldLock = new Object();

  private final PseudoTerminal relayPort;
  private final Path gantryLink;
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
  private volatile EmulatedPort gantryPort;
  private volatile Position probe;
  private volatile boolean knocked;
  private MqttBus bus;

  /** The text names the two ports RELAYS and GANTRY. The gantry's clock runs fast. */
  GantryRoom(String benchText, Path folder, int speedUp) throws IOException {
    NumatoEmulator relays = new NumatoEmulator(8);
    relayPort = PseudoTerminal.serving(relays);
    gantryLink = folder.resolve("gantry");
    setup =
        BenchFile.parse(
            benchText.replace("RELAYS", relayPort.path()).replace("GANTRY", gantryLink.toString()),
            "gantry.yaml");
    room = new VirtualRoom(setup.bench(), 1);
    relays.listen(
        (channel, on) -> {
          if (channel < setup.bench().chargers().size()) {
            synchronized (fieldLock) {
              room.setPowered(channel, on);
            }
          }
        });
    Travel travel = Drivers.travelOf(setup.wiring().devices().get("gantry")).orElseThrow();
    gantry = new GrblEmulator(travel, () -> elapsedNanos() * speedUp, this::onMove);
    gantry.poll();
    plugIn();
  }

  private long elapsedNanos() {
    Long frozen = frozenAtNanos;
    return frozen != null ? frozen : System.nanoTime() - startNanos;
  }

  /** The gantry's clock stops as its next move begins, so it can neither arrive nor brake. */
  void freezeNextMove() {
    freezeWanted = true;
  }

  boolean isFrozen() {
    return frozenAtNanos != null;
  }

  void thaw() {
    frozenAtNanos = null;
  }

  Position probe() {
    return probe;
  }

  private void onMove(Position position) {
    boolean moved = !position.equals(probe);
    synchronized (fieldLock) {
      probe = position;
    }
    Levels levels = room.trueLevels();
    for (int i = 0; i < levels.size(); i++) {
      Charger charger = setup.bench().chargers().get(i);
      if (moved
          && levels.get(i) > 0
          && charger.position().distanceTo(position.point()) < charger.model().keepOutM() - 1e-4) {
        movesInALitDisc.incrementAndGet();
      }
    }
  }

  private void plugIn() throws IOException {
    gantryPort = EmulatedPort.serving(new FaultyLine());
    Files.createSymbolicLink(gantryLink, Path.of(gantryPort.path()));
  }

  private Void replug() throws IOException, InterruptedException {
    Files.delete(gantryLink);
    gantryPort.close();
    Thread.sleep(300);
    plugIn();
    gantry.portOpened();
    return null;
  }

  private final class FaultyLine implements DeviceEmulator {
    @Override
    public byte[] receive(byte[] bytes) {
      String text = new String(bytes, StandardCharsets.ISO_8859_1);
      if (text.contains("$H")) {
        homings.incrementAndGet();
        knocked = false;
      }
      if (text.contains("G1") && freezeWanted) {
        freezeWanted = false;
        frozenAtNanos = elapsedNanos();
      }
      byte[] reply = gantry.receive(bytes);
      received.append(text);
      if (text.contains("G1") && faults.remove(Fault.ALARM_WHILE_MOVING)) {
        knocked = true;
        gantry.hitLimit();
      } else if (text.contains("G1") && faults.remove(Fault.UNPLUGGED_WHILE_MOVING)) {
        knocked = true;
        var unused = timer.submit(GantryRoom.this::replug);
      }
      return reply;
    }

    @Override
    public byte[] poll() {
      return gantry.poll();
    }
  }

  void publishTo(String brokerUrl) throws IOException {
    bus = new MqttBus(brokerUrl);
    var unused =
        timer.scheduleWithFixedDelay(
            this::publish, 0, PUBLISH_INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void publish() {
    Levels levels = room.trueLevels();
    if (levels.anyOn() && !gantry.isMoving() && faults.remove(Fault.RESET_WHILE_READING)) {
      knocked = true;
      gantry.portOpened();
    }
    Bench bench = setup.bench();
    String prefix = "safecharge/" + bench.name();
    try {
      for (Meter meter : bench.meters()) {
        String topic = prefix + "/meter/" + meter.id() + "/emr";
        if (meter.id().equals("probe")) {
          synchronized (fieldLock) {
            bus.publish(topic, Double.toString(probeEmr(room.trueLevels())));
          }
        } else {
          bus.publish(topic, Double.toString(room.truth().emr(levels, meter.position())));
        }
      }
      for (Node node : bench.nodes()) {
        bus.publish(
            prefix + "/node/" + node.id() + "/power",
            Double.toString(room.truth().powerMw(levels, node.position())));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A knock lifts the probe, which cannot take it into a keep-out disc. */
  private double probeEmr(Levels levels) {
    Position now = probe;
    return trueEmr(levels, now.point(), now.heightM() + (knocked ? KNOCK_M : 0));
  }

  double trueEmr(Levels levels, Point point, double heightM) {
    return room.truth().emr(levels, point, heightM - setup.wiring().heightM());
  }

  @Override
  public void close() {
    timer.shutdownNow();
    if (bus != null) {
      bus.close();
    }
    gantryPort.close();
    relayPort.close();
  }
}
