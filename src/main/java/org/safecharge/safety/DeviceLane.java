package org.safecharge.safety;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Permit;
import org.safecharge.hardware.Switch;
import org.safecharge.model.Numbers;
import org.safecharge.model.internal.Threads;

/**
 * One device and the one thread that talks to it, so that a hung device delays no other. The lane
 * remembers what it commanded, and reads it back after every command and whenever asked.
 */
final class DeviceLane {
  /** Drivers time out sooner by themselves. This catches the one that does not. */
  static final Duration TIMEOUT = Duration.ofSeconds(5);

  /** Long enough for a job that turns out to need no person. */
  private static final Duration PERSON_GRACE = Duration.ofSeconds(1);

  private static final double LEVEL_TOLERANCE = 1e-6;

  private final String id;
  private final @Nullable Switch relays;
  private final @Nullable Attenuator attenuator;
  private final Set<Integer> relayChannels;
  private final ExecutorService thread;

  // Touched by the lane's thread only.
  private final Set<Integer> channelsOn = new HashSet<>();
  private final Map<Integer, Double> attenuation = new HashMap<>();

  private final AtomicInteger pendingJobs = new AtomicInteger();
  private final AtomicInteger offsWaiting = new AtomicInteger();
  private volatile long jobStartedNanos = System.nanoTime();
  private final AtomicLong commandsConfirmed = new AtomicLong();
  private volatile boolean confirmedOff;
  private final Object asking = new Object();
  private @Nullable Thread askingForOn;
  private volatile @Nullable String fault;

  DeviceLane(
      String id,
      @Nullable Switch relays,
      @Nullable Attenuator attenuator,
      Set<Integer> relayChannels) {
    this.id = id;
    this.relays = relays;
    this.attenuator = attenuator;
    this.relayChannels = Set.copyOf(relayChannels);
    this.confirmedOff = relays == null;
    this.thread = Executors.newSingleThreadExecutor(Threads.named("device-" + id));
  }

  String id() {
    return id;
  }

  /**
   * @param permitted asked on the lane's thread before every write to the device. A stop withdraws
   *     it and then queues {@link #allOff}, so an "on" is either not sent or followed by that
   *     "off".
   */
  CompletableFuture<Void> switchOn(int channel, BooleanSupplier permitted) {
    return submitCommand(
        permitted,
        () -> {
          confirmedOff = false;
          Map<Integer, OutputState> states;
          noteAskingForOn(isByHand());
          try {
            Permit.check();
            channelsOn.add(channel);
            states = Objects.requireNonNull(relays).setAndRead(channel, true);
          } finally {
            noteAskingForOn(false);
          }
          verify(states);
        });
  }

  CompletableFuture<Void> switchOff(int channel) {
    return submitAbandonable(
        () -> {
          channelsOn.remove(channel);
          verify(Objects.requireNonNull(relays).setAndRead(channel, false));
        });
  }

  CompletableFuture<Void> attenuate(int channel, double level, BooleanSupplier permitted) {
    return submitCommand(
        permitted,
        () -> {
          attenuation.put(channel, level);
          Objects.requireNonNull(attenuator).set(channel, level);
          readBack();
        });
  }

  /** Abandons the job in hand and those queued, and withdraws a prompt to switch on. */
  CompletableFuture<Void> allOff() {
    offsWaiting.incrementAndGet();
    synchronized (asking) {
      if (askingForOn != null) {
        askingForOn.interrupt();
      }
    }
    return submit(
        () -> {
          offsWaiting.decrementAndGet();
          switchAllOff();
        });
  }

  /** While the bench is tripped: says "off" again if the device has not confirmed it, or cannot. */
  CompletableFuture<Void> keepOff(BooleanSupplier stillTripped) {
    return submit(
        () -> {
          if (!stillTripped.getAsBoolean()) {
            return;
          }
          if (confirmedOff && fault == null && !isBlind()) {
            runUnlessOffWaits(this::readBack);
          } else {
            switchAllOff();
          }
        });
  }

  /** Reads back, and only if all is as commanded renews the lease. */
  CompletableFuture<Void> check(BooleanSupplier mayRenewLease) {
    long commandsBefore = commandsConfirmed.get();
    return submitAbandonable(
        () -> {
          // A command that this check waited behind has just read everything back.
          if (commandsConfirmed.get() == commandsBefore) {
            readBack();
          }
          if (relays != null
              && relays.lease().isPresent()
              && !channelsOn.isEmpty()
              && mayRenewLease.getAsBoolean()) {
            Permit.runWhile(mayRenewLease, relays::renewLease);
          }
        });
  }

  /**
   * Waits for a job of this lane. An interrupt does not cut the wait for a device short, or its
   * state would be left unknown.
   *
   * @param waitForPerson a person may take any time, for as long as this holds
   */
  void await(CompletableFuture<Void> job, BooleanSupplier waitForPerson) throws DeviceException {
    while (!endsWithin(job, isByHand() ? PERSON_GRACE : TIMEOUT)) {
      if (!isByHand()) {
        markFaulty("it does not answer");
        throw new DeviceException("device " + id + " does not answer");
      }
      if (!waitForPerson.getAsBoolean() || Thread.currentThread().isInterrupted()) {
        throw new DeviceException("device " + id + " waits for a person to confirm");
      }
    }
    if (job.handle((result, failure) -> failure).join() instanceof DeviceException failure) {
      throw failure;
    }
  }

  static boolean endsWithin(CompletableFuture<Void> work, Duration time) {
    return work.handle((result, failure) -> true)
        .completeOnTimeout(false, time.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  /** The jobs that are queued or under way. */
  int backlog() {
    return pendingJobs.get();
  }

  boolean isHung() {
    return !isByHand() && backlog() > 0 && System.nanoTime() - jobStartedNanos > TIMEOUT.toNanos();
  }

  boolean isByHand() {
    return relays != null && relays.feedback() == Switch.Feedback.PERSON;
  }

  /** Whether its relays cannot be read back. */
  boolean isBlind() {
    return relays != null && relays.feedback() == Switch.Feedback.NONE;
  }

  /** Whether the device has said, since it was last told "on" or failed, that all is off. */
  boolean isConfirmedOff() {
    return confirmedOff;
  }

  boolean hasRelays() {
    return relays != null;
  }

  boolean hasLease() {
    return relays != null && relays.lease().isPresent();
  }

  @Nullable String fault() {
    return fault;
  }

  /** Notes a fault that the lane's own thread cannot, because it is stuck. */
  void markFaulty(String reason) {
    fault = reason;
    confirmedOff = relays == null;
  }

  void close() {
    thread.shutdown();
  }

  private CompletableFuture<Void> submitCommand(BooleanSupplier permitted, Permit.Call command) {
    return submit(
        () -> {
          if (!permitted.getAsBoolean()) {
            return;
          }
          if (runUnlessOffWaits(() -> Permit.runWhile(permitted, command))) {
            commandsConfirmed.incrementAndGet();
          } else if (permitted.getAsBoolean()) {
            // The caller would take the command as done, and send the next one after the "off".
            throw new DeviceException("it was switched off in the middle of a change");
          }
        });
  }

  private CompletableFuture<Void> submitAbandonable(Permit.Call job) {
    return submit(() -> runUnlessOffWaits(job));
  }

  /** Returns false if the job was abandoned. That leaves outputs unknown, so an "off" follows. */
  private boolean runUnlessOffWaits(Permit.Call job) throws DeviceException {
    try {
      Permit.runWhile(() -> offsWaiting.get() == 0, job);
      return true;
    } catch (Permit.WithdrawnException e) {
      if (offsWaiting.get() == 0) {
        switchAllOff();
      }
      return false;
    }
  }

  private CompletableFuture<Void> submit(Permit.Call job) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    synchronized (pendingJobs) {
      if (backlog() == 0) {
        jobStartedNanos = System.nanoTime();
      }
      pendingJobs.incrementAndGet();
    }
    try {
      thread.execute(() -> run(job, done));
    } catch (RejectedExecutionException e) {
      pendingJobs.decrementAndGet();
      done.completeExceptionally(new DeviceException("device " + id + " is closed", e));
    }
    return done;
  }

  private void run(Permit.Call job, CompletableFuture<Void> done) {
    jobStartedNanos = System.nanoTime();
    DeviceException failure = null;
    try {
      job.run();
    } catch (DeviceException | RuntimeException | Error e) {
      String reason = e instanceof DeviceException ? String.valueOf(e.getMessage()) : e.toString();
      markFaulty(reason);
      failure = new DeviceException("device " + id + ": " + reason, e);
    }
    pendingJobs.decrementAndGet();
    if (failure == null) {
      done.complete(null);
    } else {
      done.completeExceptionally(failure);
    }
  }

  private void noteAskingForOn(boolean isAsking) {
    synchronized (asking) {
      askingForOn = isAsking ? Thread.currentThread() : null;
      // A withdrawal that came too late must not cancel the prompt to switch off.
      Thread.interrupted();
    }
  }

  private void switchAllOff() throws DeviceException {
    channelsOn.clear();
    attenuation.clear();
    if (relays != null) {
      relays.allOff();
    }
    readBack();
  }

  private void readBack() throws DeviceException {
    verify(relays == null ? Map.of() : relays.read());
  }

  private void verify(Map<Integer, OutputState> states) throws DeviceException {
    if (relays != null) {
      for (int channel : relayChannels) {
        OutputState expected = channelsOn.contains(channel) ? OutputState.ON : OutputState.OFF;
        OutputState found = states.getOrDefault(channel, OutputState.UNKNOWN);
        if (found != expected && !isBlind()) {
          throw new DeviceException(
              ("channel " + channel + " should be " + expected + " but is " + found)
                  .toLowerCase(Locale.ROOT));
        }
      }
    }
    for (Map.Entry<Integer, Double> set : attenuation.entrySet()) {
      double found = Objects.requireNonNull(attenuator).read(set.getKey()).orElse(1);
      if (!(Math.abs(found - set.getValue()) <= LEVEL_TOLERANCE * set.getValue())) {
        throw new DeviceException(
            "channel "
                + set.getKey()
                + " should be at level "
                + Numbers.brief(set.getValue())
                + " but counts as "
                + Numbers.brief(found));
      }
    }
    confirmedOff = channelsOn.isEmpty();
    fault = null;
  }
}
