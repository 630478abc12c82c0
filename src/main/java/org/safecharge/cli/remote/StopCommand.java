package org.safecharge.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "stop", description = "Switch everything off, and latch. It needs no token.")
public final class StopCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DaemonAddress daemon;

  @Override
  public Integer call() throws IOException {
    JsonNode status;
    try {
      status = daemon.client().stop();
    } catch (IOException e) {
      throw new IOException(
          "NOT STOPPED: " + e.getMessage() + ". If anything is on, switch it off by hand.", e);
    }
    output.result(DaemonClient.fields(status), out -> StatusText.printState(out, status));
    return Exit.okIf(StatusText.isConfirmed(status));
  }
}
