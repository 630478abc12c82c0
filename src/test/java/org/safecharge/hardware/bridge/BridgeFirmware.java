package org.safecharge.hardware.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.safecharge.SystemTools;
import org.safecharge.hardware.bridge.BridgeSpec.Chip;

/**
 * The compiled bridge firmware under simavr, behind a pseudo-terminal that any process can open.
 * All times are simulated, and count from power-up.
 */
public final class BridgeFirmware implements AutoCloseable {
  private static final Path BUILD = Path.of("target", "firmware-bridge").toAbsolutePath();
  private static final int TIMEOUT_SECONDS = 60;

  /** Bit n of the mask is set while relay n is on. */
  public record RelayChange(Duration at, int mask) {}

  private final Process simulator;
  private final Writer commands;
  private final BlockingQueue<String[]> answers = new LinkedBlockingQueue<>();
  private final List<String[]> reports = new CopyOnWriteArrayList<>();
  private final BridgeSpec settings;

  /** Time passes only in {@link #run}, and for about 13 ms with each request. */
  public static BridgeFirmware stepped(boolean activeLow, Chip chip) throws IOException {
    return new BridgeFirmware(activeLow, chip, "stepped");
  }

  /** Time follows the wall clock, as a daemon in front of it needs. */
  public static BridgeFirmware inRealTime(boolean activeLow, Chip chip) throws IOException {
    return new BridgeFirmware(activeLow, chip, "real-time");
  }

  private BridgeFirmware(boolean activeLow, Chip chip, String pace) throws IOException {
    String polarity = activeLow ? "active-low" : "active-high";
    Path elf =
        BUILD.resolve("bridge-" + polarity + "-" + chip.name().toLowerCase(Locale.ROOT) + ".elf");
    make(elf);
    simulator =
        new ProcessBuilder(BUILD.resolve("simulator").toString(), elf.toString(), polarity, pace)
            .redirectErrorStream(true)
            .start();
    commands = simulator.outputWriter(StandardCharsets.US_ASCII);
    Thread listener = new Thread(this::listen, "bridge simulator");
    listener.setDaemon(true);
    listener.start();
    settings = new BridgeSpec(nextAnswer()[2], activeLow, Optional.of(chip));
  }

  private static synchronized void make(Path elf) throws IOException {
    SystemTools.require("avr-gcc");
    SystemTools.require("cc");
    SystemTools.require(
        Files.exists(Path.of("/usr/include/simavr/sim_avr.h")), "libsimavr-dev is not installed");
    String make = SystemTools.require("make").toString();
    Process build =
        new ProcessBuilder(
                make, "-C", "firmware-bridge", "BUILD=" + BUILD, elf.toString(), "simulator")
            .redirectErrorStream(true)
            .start();
    String output = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(build.onExit().join().exitValue()).as(output).isZero();
  }

  private void listen() {
    try (BufferedReader lines = simulator.inputReader(StandardCharsets.US_ASCII)) {
      lines
          .lines()
          .map(line -> line.split(" ", -1))
          .forEach(
              words -> (Set.of("ok", "port").contains(words[0]) ? answers : reports).add(words));
    } catch (IOException | UncheckedIOException e) {
      reports.add(new String[] {"unreadable", e.toString()});
    }
  }

  private String[] nextAnswer() {
    try {
      String[] answer = answers.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
      if (answer != null) {
        return answer;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    simulator.destroy();
    throw new AssertionError(
        "the simulator is silent after " + Arrays.deepToString(reports.toArray()));
  }

  /** Once this returns, every report up to the returned time has been taken in. */
  private synchronized Duration command(String line) {
    try {
      commands.write(line + "\n");
      commands.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return timeOf(nextAnswer());
  }

  private static Duration timeOf(String[] words) {
    return Duration.ofNanos(Long.parseLong(words[1]) * 1_000);
  }

  private Stream<String[]> reportsOf(String kind) {
    now();
    return reports.stream().filter(words -> words[0].equals(kind));
  }

  /** Settings that match the build, with the pseudo-terminal as their port. */
  public BridgeSpec settings() {
    return settings;
  }

  public Duration now() {
    return command("run 0");
  }

  public void run(Duration time) {
    command("run " + time.toMillis());
  }

  public void pressReset() {
    command("reset");
  }

  public void hang(boolean interruptsEnabled) {
    command("hang " + (interruptsEnabled ? 1 : 0));
  }

  public void stopTimer() {
    command("stop-timer");
  }

  /** From now on the relay's pin reads as on, whatever the chip drives. */
  public void shortRelayPin(int relay) {
    command("short " + relay);
  }

  /** Every change of the relay pins, even one that lasted a single instruction. */
  public List<RelayChange> relayChanges() {
    return reportsOf("relays")
        .map(words -> new RelayChange(timeOf(words), Integer.parseInt(words[2])))
        .toList();
  }

  public RelayChange lastRelayChange() {
    List<RelayChange> changes = relayChanges();
    return changes.isEmpty() ? new RelayChange(Duration.ZERO, 0) : changes.get(changes.size() - 1);
  }

  public int relayMask() {
    return lastRelayChange().mask();
  }

  /** The word that each chip last latched, as ones and zeros in the order they were sent. */
  public List<String> latchedBits() {
    String[] bits = new String[BridgeSpec.CHANNELS];
    reportsOf("latch").forEachOrdered(words -> bits[Integer.parseInt(words[2])] = words[3]);
    return Arrays.asList(bits);
  }

  public long boots() {
    return reportsOf("boot").count();
  }

  @Override
  public void close() {
    simulator.destroy();
    simulator.onExit().join();
  }
}
