package org.safecharge.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.files.experiment.ExperimentBench;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "submit", description = "Queue an experiment on a running daemon.")
public final class SubmitCommand implements Callable<Integer> {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(250);

  @Mixin private Output output;
  @Mixin private DaemonAddress daemon;

  @Parameters(paramLabel = "EXPERIMENT", description = "The experiment file.")
  private Path file;

  @Option(names = "--wait", description = "Wait until the run stops, and exit by its result.")
  private boolean waits;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Map<String, String> body = new HashMap<>();
    body.put("text", ExperimentBench.textOf(file));
    body.put("source", file.toString());
    ExperimentBench.nameFor(file).ifPresent(name -> body.put("bench", name));
    DaemonClient client = daemon.client();
    JsonNode queue = client.post("/api/queue", body);
    Consumer<PrintWriter> receipt =
        out -> {
          out.println("Submitted " + queue.path("experiment").asText() + " to " + client.url());
          StatusText.printQueue(out, queue);
        };
    if (!waits) {
      output.result(DaemonClient.fields(queue), receipt);
      return Exit.OK;
    }
    receipt.accept(output.progress());
    return report(client, awaitRun(client, queue.path("submission").asLong()));
  }

  private static long awaitRun(DaemonClient client, long number)
      throws IOException, InterruptedException {
    while (true) {
      JsonNode submission = client.get("/api/submissions/" + number);
      if (submission.hasNonNull("run")) {
        return submission.path("run").asLong();
      }
      if (submission.hasNonNull("reason")) {
        throw new IOException(submission.path("reason").asText());
      }
      Thread.sleep(POLL_INTERVAL.toMillis());
    }
  }

  private int report(DaemonClient client, long runId) throws IOException {
    String path = "/api/runs/" + runId;
    JsonNode run = client.get(path);
    String status = run.path("status").asText();
    String report = client.url() + path + "/files/report.html";
    Map<String, Object> fields = DaemonClient.fields(run);
    fields.put("report", report);
    output.result(
        fields,
        out ->
            out.printf(
                "Run %d%s: %s%s%s%nReport: %s%n",
                runId,
                run.path("simulated").asBoolean() ? " (simulated)" : "",
                status,
                run.hasNonNull("reason") ? " (" + run.path("reason").asText() + ")" : "",
                run.hasNonNull("verdict") ? ", verdict " + run.path("verdict").asText() : "",
                report));
    return Exit.okIf(
        status.equals("completed") && run.path("verdict").asText("pass").equals("pass"));
  }
}
