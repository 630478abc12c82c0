package org.safecharge.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "status", description = "Show what a running daemon's bench is doing.")
public final class StatusCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DaemonAddress daemon;

  @Override
  public Integer call() throws IOException {
    DaemonClient client = daemon.client();
    JsonNode status = client.get("/api/status");
    JsonNode queue = client.get("/api/queue");
    Map<String, Object> fields = DaemonClient.fields(status);
    fields.put("queue", queue);
    fields.put("url", client.url());
    output.result(
        fields,
        out -> {
          StatusText.printState(out, status);
          StatusText.printDetails(out, status);
          StatusText.printQueue(out, queue);
        });
    return Exit.okIf(StatusText.isConfirmed(status));
  }
}
