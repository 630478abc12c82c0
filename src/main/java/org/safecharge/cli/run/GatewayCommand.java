package org.safecharge.cli.run;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.gateway.Gateway;
import org.safecharge.gateway.Instrument;
import org.safecharge.gateway.Narda;
import org.safecharge.gateway.Powercast;
import org.safecharge.gateway.Tally;
import org.safecharge.gateway.TinySa;
import org.safecharge.gateway.Uplink;
import org.safecharge.hardware.Connections;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Meter;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Node;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "gateway",
    description =
        "Publish the readings of a Powercast access point, a Narda NBM-550 or a tinySA, until stopped.")
public final class GatewayCommand implements Callable<Integer> {
  private static final long LAST_WORDS_SECONDS = 10;
  private static final int MAX_RATE = 50;
  private static final double DEFAULT_MHZ = 915;

  // Both models cover this range, with room for the scan on either side.
  private static final int MIN_MHZ = 245;
  private static final int MAX_MHZ = 955;

  @Mixin private Output output;

  @Parameters(paramLabel = "BENCH", description = "The bench file, for its name, ids and broker.")
  private Path file;

  @Option(
      names = "--powercast",
      paramLabel = "PORT",
      description = "The access point's serial port.")
  private @Nullable String powercastPort;

  @Option(
      names = "--node",
      paramLabel = "N=ID",
      split = ",",
      description = "Publish the access point's node N as the bench's node ID.")
  private List<String> nodes = new ArrayList<>();

  @Option(names = "--narda", paramLabel = "PORT", description = "The meter's serial port.")
  private @Nullable String nardaPort;

  @Option(
      names = "--tinysa",
      paramLabel = "PORT",
      description = "The spectrum analyser's serial port. It sees one polarisation, its antenna's.")
  private @Nullable String tinySaPort;

  @Option(
      names = {"--gain", "--antenna-gain"},
      paramLabel = "DBI",
      description = "The gain of the tinySA's antenna, in dBi.")
  private @Nullable Double gainDbi;

  @Option(
      names = "--pad",
      paramLabel = "DB",
      description = "The loss between that antenna and the tinySA, in dB: attenuator and cable.")
  private @Nullable Double padDb;

  @Option(
      names = "--frequency",
      paramLabel = "MHZ",
      description = "The chargers' frequency, for the tinySA (default: " + DEFAULT_MHZ + ").")
  private @Nullable Double frequencyMhz;

  @Option(
      names = "--meter",
      paramLabel = "ID",
      description = "The meter's id, if the bench has several.")
  private @Nullable String meter;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "How often a second to ask the meter (default: ${DEFAULT-VALUE}).")
  private double rate = 10;

  @Option(
      names = "--baud",
      paramLabel = "N",
      description = "The port's speed (default: 19200 for Powercast, 460800 for Narda).")
  private @Nullable Integer baud;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The broker as this host reaches it, in place of the bench file's.")
  private @Nullable String url;

  @Option(names = "--count", paramLabel = "N", description = "Stop after this many readings.")
  private long count = Long.MAX_VALUE;

  @Override
  public Integer call() throws IOException, InterruptedException {
    String portName = checkedPort();
    BenchSetup setup = BenchFile.read(file);
    Instrument instrument = powercastPort != null ? powercast(setup.bench()) : meter(setup.bench());
    Gateway.Port port =
        new Gateway.Port(
            Connections.real().serial(), portName, baud == null ? instrument.usualBaud() : baud);
    Tally tally = new Tally(output.progress()::println);
    MqttSettings mqtt = setup.wiring().mqtt();
    try (Uplink uplink = new Uplink(setup.bench().name(), mqtt, brokerUrl(mqtt), tally)) {
      runUntilSignal(new Gateway(instrument, port, uplink, tally), tally);
    }
    return Exit.OK;
  }

  private String checkedPort() {
    List<String> ports =
        Stream.of(powercastPort, nardaPort, tinySaPort).filter(Objects::nonNull).toList();
    require(ports.size() == 1, "give either --powercast PORT or --narda PORT or --tinysa PORT");
    require(
        tinySaPort != null || (gainDbi == null && padDb == null && frequencyMhz == null),
        "--gain, --pad and --frequency go with --tinysa");
    require(baud == null || baud > 0, "--baud must be above 0");
    require(count > 0, "--count must be above 0");
    require(rate >= 1 && rate <= MAX_RATE, "--rate must be from 1 to " + MAX_RATE);
    return ports.get(0);
  }

  /** Numbers are never guessed: one off would credit every reading to the wrong place. */
  private Instrument powercast(Bench bench) {
    require(meter == null, "--meter goes with --narda or --tinysa");
    require(!nodes.isEmpty(), "say which node has which number, like --node 0=n1 --node 1=n2");
    List<String> known = bench.nodes().stream().map(Node::id).toList();
    Map<Integer, String> ids = new HashMap<>();
    for (String pair : nodes) {
      require(
          pair.matches("[0-" + Powercast.MAX_NODE + "]=.+"),
          "--node must be like 2=n1, with a number from 0 to "
              + Powercast.MAX_NODE
              + ", but is "
              + pair);
      String id = known("node", pair.substring(2), known);
      require(!ids.containsValue(id), "--node names " + id + " twice");
      require(
          ids.put(pair.charAt(0) - '0', id) == null,
          "--node gives number " + pair.charAt(0) + " twice");
    }
    return new Powercast(ids);
  }

  private Instrument meter(Bench bench) {
    require(nodes.isEmpty(), "--node goes with --powercast");
    List<String> known =
        bench.meters().stream().filter(each -> !each.handheld()).map(Meter::id).toList();
    require(!known.isEmpty(), file + " has no meter that publishes; add one that is not handheld");
    require(
        meter != null || known.size() == 1,
        "say which meter this is with --meter; " + choices(known));
    String id = meter == null ? known.get(0) : known("meter that publishes as", meter, known);
    Duration interval = Duration.ofNanos(Math.round(1e9 / rate));
    return tinySaPort == null ? new Narda(id, interval) : tinySa(id, interval);
  }

  /**
   * Neither figure has a default: a forgotten 30 dB pad would make every reading 1,000 times too
   * low.
   */
  private Instrument tinySa(String id, Duration interval) {
    if (gainDbi == null || padDb == null) {
      throw new BadInputException(
          "--tinysa needs the antenna's gain and the pad, like --gain 2.15 --pad 30");
    }
    double mhz = Objects.requireNonNullElse(frequencyMhz, DEFAULT_MHZ);
    require(gainDbi >= -60 && gainDbi <= 30, "--gain must be from -60 to 30 dBi");
    require(padDb >= 0 && padDb <= 100, "--pad is a loss, and must be from 0 to 100 dB");
    require(
        mhz >= MIN_MHZ && mhz <= MAX_MHZ,
        "--frequency must be from " + MIN_MHZ + " to " + MAX_MHZ + " MHz");
    return new TinySa(id, interval, gainDbi, padDb, Math.round(mhz * 1e6));
  }

  private String known(String kind, String id, List<String> known) {
    require(known.contains(id), file + " has no " + kind + " " + id + "; " + choices(known));
    return id;
  }

  private static String choices(List<String> ids) {
    String first = ids.stream().limit(10).collect(Collectors.joining(", "));
    return "the bench has "
        + (ids.isEmpty() ? "none" : first)
        + (ids.size() > 10 ? " and more" : "");
  }

  private String brokerUrl(MqttSettings mqtt) {
    String given = url != null ? url : mqtt.url();
    require(
        given != null || mqtt.port() != 0, file + " lets the broker pick its port, so give --url");
    return given != null ? given : mqtt.localUrl();
  }

  /** On SIGTERM or Ctrl-C, the JVM waits until the meter has its keys back. */
  private void runUntilSignal(Gateway gateway, Tally tally)
      throws IOException, InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    Thread hook = new Thread(() -> stopAndWait(gateway, done), "shutdown");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      gateway.run(count);
      print(tally);
    } finally {
      done.countDown();
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException e) {
        // The hook is what stopped the gateway.
      }
    }
  }

  private static void stopAndWait(Gateway gateway, CountDownLatch done) {
    gateway.stop();
    try {
      done.await(LAST_WORDS_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void print(Tally tally) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Tally.Count each : Tally.Count.values()) {
      counts.put(each.name().toLowerCase(Locale.ROOT), tally.of(each));
    }
    String text =
        counts.entrySet().stream()
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .collect(Collectors.joining(", "));
    output.result(counts, out -> out.println(text));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }
}
