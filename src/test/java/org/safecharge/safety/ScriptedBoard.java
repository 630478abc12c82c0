package org.safecharge.safety;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Switch;

/** Relays with step attenuators, which note each command and fail or hang when a test says so. */
final class ScriptedBoard implements Switch, Attenuator {
  final List<String> commands = new CopyOnWriteArrayList<>();
  final Set<Integer> on = ConcurrentHashMap.newKeySet();
  final Set<Integer> stuckOn = ConcurrentHashMap.newKeySet();
  final AtomicInteger renewals = new AtomicInteger();
  final Semaphore hung = new Semaphore(0);
  volatile Feedback feedback = Feedback.READ_BACK;
  volatile boolean unplugged;
  volatile boolean promptsForOn;
  volatile Runnable onRoundDown = () -> {};
  volatile @Nullable CountDownLatch hangUntil;

  private final Map<Integer, Double> levels = new ConcurrentHashMap<>();

  @Override
  public void set(int channel, boolean state) throws DeviceException {
    if (state && promptsForOn) {
      hangUntil(new CountDownLatch(1));
    }
    answer();
    commands.add((state ? "on " : "off ") + channel);
    if (state) {
      on.add(channel);
    } else {
      on.remove(channel);
    }
  }

  @Override
  public void set(int channel, double level) throws DeviceException {
    answer();
    commands.add("level " + channel + " " + level);
    levels.put(channel, level);
  }

  @Override
  public void allOff() throws DeviceException {
    answer();
    commands.add("all off");
    on.clear();
  }

  @Override
  public Map<Integer, OutputState> read() throws DeviceException {
    answer();
    return IntStream.range(0, 8)
        .boxed()
        .collect(
            Collectors.toMap(
                channel -> channel,
                channel ->
                    on.contains(channel) || stuckOn.contains(channel)
                        ? OutputState.ON
                        : OutputState.OFF));
  }

  @Override
  public OptionalDouble read(int channel) {
    return OptionalDouble.of(levels.getOrDefault(channel, 1.0));
  }

  @Override
  public double roundDown(int channel, double level) {
    onRoundDown.run();
    return Math.floor(level * 4) / 4;
  }

  @Override
  public Feedback feedback() {
    return feedback;
  }

  @Override
  public Optional<Duration> lease() {
    return Optional.of(Duration.ofSeconds(2));
  }

  @Override
  public void renewLease() {
    renewals.incrementAndGet();
  }

  @Override
  public void close() {
    unplugged = true;
  }

  private void answer() throws DeviceException {
    CountDownLatch gate = hangUntil;
    if (gate != null) {
      hangUntil(gate);
    }
    if (unplugged) {
      throw new DeviceException("unplugged");
    }
  }

  private void hangUntil(CountDownLatch gate) throws DeviceException {
    hung.release();
    try {
      gate.await();
    } catch (InterruptedException e) {
      throw new DeviceException("interrupted", e);
    }
  }
}
