package org.safecharge.cli.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.ExitHook;
import org.safecharge.cli.terminal.ForegroundInput;
import org.safecharge.cli.terminal.Output;
import org.safecharge.cli.terminal.TerminalHeartbeat;
import org.safecharge.cli.terminal.TerminalPrompts;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.http.HttpApi;
import org.safecharge.daemon.http.HttpOptions;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "daemon", description = "Watch a bench and serve its console, until stopped.")
public final class DaemonCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DataOption data;
  @Mixin private ConsoleOptions console;

  @Parameters(paramLabel = "BENCH", description = "The bench file.")
  private Path file;

  @Option(
      names = "--experiments",
      paramLabel = "DIR",
      description =
          "The folder that the console picks from (default: the bench file's own, or experiments/ near it or here).")
  private @Nullable Path experiments;

  @Option(names = "--simulate", description = "Use a virtual bench, and touch no device.")
  private boolean simulate;

  @Option(
      names = "--prompts",
      description = "With --simulate: wait for a person at each prompt, as a real bench does.")
  private boolean prompts;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The virtual bench's seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public Integer call() throws IOException, InterruptedException {
    HttpOptions options = console.toHttpOptions(experiments);
    BenchSetup setup = simulate ? BenchFile.read(file) : BenchFile.readWired(file);
    Mode mode = simulate ? new Mode.Simulated(seed, true, prompts) : new Mode.Real();
    try (ExitHook exit = new ExitHook();
        Daemon daemon = exit.start(setup, data.folder(), mode);
        HttpApi http = new HttpApi(daemon, options);
        TerminalHeartbeat heartbeat = new TerminalHeartbeat(daemon, output.progress())) {
      daemon.interlock().leaseWarnings().forEach(output.progress()::println);
      console.printForPhone(http, output.progress());
      announce(daemon, http);
      TerminalPrompts.attach(daemon, ForegroundInput.open(), output.progress());
      heartbeat.start();
      exit.awaitSignal();
    }
    return Exit.OK;
  }

  private void announce(Daemon daemon, HttpApi http) throws IOException {
    List<String> links = console.links(http);
    output.result(
        Map.of(
            "url",
            http.url(),
            "console",
            links.get(0),
            "broker",
            daemon.brokerUrl(),
            "simulated",
            simulate),
        out -> {
          out.printf(
              "%s %s is %s at %s (MQTT at %s)%n",
              simulate ? "SIMULATED bench" : "Bench",
              daemon.setup().bench().name(),
              daemon.interlock().status().state(),
              http.url(),
              daemon.brokerUrl());
          links.forEach(link -> out.println("Console: " + link));
        });
  }
}
