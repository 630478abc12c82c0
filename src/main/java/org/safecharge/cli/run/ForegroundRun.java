package org.safecharge.cli.run;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.ExitHook;
import org.safecharge.cli.terminal.ForegroundInput;
import org.safecharge.cli.terminal.Output;
import org.safecharge.cli.terminal.TerminalHeartbeat;
import org.safecharge.cli.terminal.TerminalProgress;
import org.safecharge.cli.terminal.TerminalPrompts;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.http.HttpApi;
import org.safecharge.daemon.http.HttpOptions;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.daemon.run.Mode;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;
import org.safecharge.safety.Refusal;

/** Starts a daemon for one run, shows the run on the terminal, and prints its result. */
final class ForegroundRun {
  /** A plug that has lost its broker tries again every ten seconds. */
  private static final Duration LATE_DEVICE_TIME = Duration.ofSeconds(15);

  private static final long POLL_INTERVAL_MS = 200;

  private final Output output;
  private final Path dataFolder;
  private final Mode mode;
  private final ConsoleOptions consoleOptions;

  /** Puts the run in the daemon's queue. */
  interface Starter {
    CompletableFuture<FinishedRun> start(Daemon daemon, RunListener listener) throws Refusal;
  }

  ForegroundRun(Output output, Path dataFolder, Mode mode) {
    this(output, dataFolder, mode, new ConsoleOptions());
  }

  ForegroundRun(Output output, Path dataFolder, Mode mode, ConsoleOptions consoleOptions) {
    this.consoleOptions = consoleOptions;
    this.output = output;
    this.dataFolder = dataFolder;
    this.mode = mode;
  }

  int run(ExperimentSetup setup) throws Exception {
    return run(
        setup.bench(),
        setup.experiment().name(),
        (daemon, listener) -> daemon.runs().submit(setup, listener));
  }

  int run(BenchSetup bench, String experimentName, Starter starter) throws Exception {
    HttpOptions options = consoleOptions.toHttpOptions(null);
    try (ExitHook exit = new ExitHook();
        Daemon daemon = exit.start(bench, dataFolder, mode);
        HttpApi console =
            daemon.simulated() && !consoleOptions.isAskedFor() ? null : serve(daemon, options);
        TerminalHeartbeat heartbeat = new TerminalHeartbeat(daemon, output.progress())) {
      if (mode instanceof Mode.Simulated simulated) {
        output
            .progress()
            .printf(
                "SIMULATED: experiment %s on a virtual bench, seed %d%n",
                experimentName, simulated.seed());
      }
      if (console != null) {
        consoleOptions.printForPhone(console, output.progress());
        consoleOptions
            .links(console)
            .forEach(link -> output.progress().println("Console, with STOP: " + link));
      }
      if (!daemon.simulated()) {
        TerminalPrompts.attach(daemon, ForegroundInput.open(), output.progress());
        heartbeat.start();
      }
      daemon.awaitDevices(LATE_DEVICE_TIME);
      FinishedRun finished =
          await(
              daemon,
              starter.start(
                  daemon, new TerminalProgress(output.progress(), daemon.interlock()::model)));
      RunResult result = new RunResult(finished);
      output.result(result.json(), result::print);
      RunSummary summary = finished.run().summary();
      if (summary.status() == RunStatus.PAUSED || summary.status() == RunStatus.INTERRUPTED) {
        output
            .progress()
            .println("To go on: safecharge resume " + summary.id() + " --data " + dataFolder);
      }
      return Exit.okIf(result.doneAndSafe());
    }
  }

  /** On the usual port if it is free, so that a bare {@code stop} finds the run from any folder. */
  private HttpApi serve(Daemon daemon, HttpOptions options) throws IOException {
    try {
      return new HttpApi(daemon, options);
    } catch (BadInputException taken) {
      if (consoleOptions.hasPort()) {
        throw taken;
      }
      return new HttpApi(daemon, options.withPort(0));
    }
  }

  private FinishedRun await(Daemon daemon, Future<FinishedRun> run) throws Exception {
    boolean toldOfReset = false;
    while (true) {
      try {
        return run.get(POLL_INTERVAL_MS, TimeUnit.MILLISECONDS);
      } catch (ExecutionException e) {
        throw e.getCause() instanceof Exception cause ? cause : e;
      } catch (TimeoutException e) {
        boolean awaitsReset = daemon.runs().awaitsReset();
        if (awaitsReset && daemon.simulated()) {
          output.progress().println("The virtual operator resets the trip.");
          daemon.reset();
        } else if (awaitsReset && !toldOfReset) {
          output
              .progress()
              .println(
                  ">>> The run will re-plan and switch on again once you reset the trip, on the console or with: safecharge reset --data "
                      + dataFolder);
        }
        toldOfReset = awaitsReset;
      }
    }
  }
}
