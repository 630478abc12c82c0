package org.safecharge.hardware;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.safecharge.files.document.Declarations;
import org.safecharge.hardware.emulation.EmulatedWires;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Starter;
import org.safecharge.model.DeviceSpec;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

/** A driver's starter device, read as a bench file is, with its own emulator at the far end. */
final class EmulatedDevice implements EmulatedWires.Listener, AutoCloseable {
  private static final long TICK_MILLIS = 10;

  final DriverProvider<DeviceSpec> provider;
  final DeviceSpec spec;
  final List<Integer> channels;
  final Map<Integer, Double> levels = new ConcurrentHashMap<>();

  private final Set<Integer> closedRelays = ConcurrentHashMap.newKeySet();
  private final Map<Integer, String> used = new TreeMap<>();
  private final AtomicLong skippedNanos = new AtomicLong();
  private final List<Runnable> ticks = new ArrayList<>();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final EmulatedWires wires =
      new EmulatedWires(
          () -> System.nanoTime() + skippedNanos.get(), skippedNanos::get, ticks::add);
  private final Optional<Relays> relays;

  EmulatedDevice(DriverCatalog catalog, String name) {
    Starter starter = catalog.named(name).orElseThrow().starter();
    spec = Declarations.read(starter.declaration(name), catalog);
    provider = catalog.providerOf(spec);
    channels = starter.relayChannels();
    channels.forEach(channel -> used.put(channel, "c" + channel));
    relays = wires.emulate(provider, spec, used.keySet(), this);
    var unused = timer.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  Address address() {
    return provider.address(spec);
  }

  Optional<DeviceOutputs> outputs(Job job) {
    return Optional.ofNullable(provider.outputs(spec).get(job));
  }

  Connections connections() {
    return wires.connections(this::switchByHand);
  }

  Switch openSwitch() {
    return openSwitch(connections());
  }

  Switch openSwitch(Connections connections) {
    return provider.openSwitch(spec, used, connections);
  }

  /** The contacts that are closed, whatever the driver believes. */
  Set<Integer> closedRelays() {
    return Set.copyOf(closedRelays);
  }

  /** As an earlier program that was killed would leave it. */
  void leaveOn(int channel) {
    relays.ifPresentOrElse(
        board -> board.force(relayOf(channel), true), () -> relayMoved(channel, true));
  }

  void stickOn(int channel) {
    relays.orElseThrow().stick(relayOf(channel), true);
  }

  /** Moves the emulator's clock on, without waiting. */
  void skip(Duration time) {
    skippedNanos.addAndGet(time.toNanos());
    tick();
  }

  private void tick() {
    ticks.forEach(Runnable::run);
  }

  private int relayOf(int channel) {
    return channel - ((DeviceOutputs.Numbered) outputs(Job.SWITCH).orElseThrow()).first();
  }

  private Answer switchByHand(Prompt prompt) {
    Prompt.SetSwitch request = (Prompt.SetSwitch) prompt;
    channels.stream()
        .filter(channel -> request.outputIds().contains(used.get(channel)))
        .forEach(channel -> relayMoved(channel, request.on()));
    return new Answer.Done();
  }

  @Override
  public void relayMoved(int channel, boolean on) {
    if (on) {
      closedRelays.add(channel);
    } else {
      closedRelays.remove(channel);
    }
  }

  @Override
  public void levelChanged(int channel, double level) {
    levels.put(channel, level);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  @Override
  public void probeMoved(Position position) {
    // Positioners have tests of their own.
  }
}
