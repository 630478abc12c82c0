package org.safecharge.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands that steer a running daemon's queue, each by the route of its own name. */
public abstract class QueueCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DaemonAddress daemon;

  private final String done;

  private QueueCommand(String done) {
    this.done = done;
  }

  abstract String route();

  @Override
  public Integer call() throws IOException {
    JsonNode queue = daemon.client().post(route(), Map.of());
    output.result(DaemonClient.fields(queue), out -> out.println(done));
    return Exit.OK;
  }

  @Command(
      name = "pause",
      description = "Switch off and stop the active run, which can be resumed.")
  public static final class Pause extends QueueCommand {
    Pause() {
      super("The run is pausing. `safecharge start RUN`, or the console, resumes it.");
    }

    @Override
    String route() {
      return "/api/queue/pause";
    }
  }

  @Command(name = "start", description = "Let a daemon's held queue go on, or resume a run on it.")
  public static final class Start extends QueueCommand {
    @Parameters(arity = "0..1", paramLabel = "RUN", description = "A stopped run to resume first.")
    private @Nullable Long run;

    Start() {
      super("The queue goes on.");
    }

    @Override
    String route() {
      return run == null ? "/api/queue/start" : "/api/runs/" + run + "/resume";
    }
  }

  @Command(name = "abort", description = "Switch off and end a run for good. It keeps its data.")
  public static final class Abort extends QueueCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "RUN",
        description = "A stopped run (default: the active one).")
    private @Nullable Long run;

    Abort() {
      super("The run is aborted.");
    }

    @Override
    String route() {
      return run == null ? "/api/queue/abort" : "/api/runs/" + run + "/abort";
    }
  }
}
