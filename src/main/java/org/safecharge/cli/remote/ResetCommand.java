package org.safecharge.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.daemon.DataFolder;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.journal.JournalException;
import org.safecharge.model.BadInputException;
import org.safecharge.safety.Latch;
import org.safecharge.safety.SafetyEvent;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "reset", description = "Clear a trip, with or without a daemon.")
public final class ResetCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DaemonAddress daemon;

  @Override
  public Integer call() throws IOException {
    Path folder = daemon.dataFolder();
    if (!daemon.isGiven()) {
      if (!DataFolder.existsAt(folder)) {
        throw new BadInputException(folder + " is no daemon's data folder; name one with --data");
      }
      Optional<DataFolder> unused = DataFolder.claimIfFree(folder);
      if (unused.isPresent()) {
        try (DataFolder data = unused.get()) {
          return resetOnDisk(data);
        }
      }
    }
    JsonNode status = daemon.client().post("/api/reset", Map.of());
    output.result(DaemonClient.fields(status), out -> StatusText.printState(out, status));
    return Exit.OK;
  }

  /** No device is asked here. The next daemon has each confirm "off" before anything comes on. */
  private int resetOnDisk(DataFolder data) throws IOException {
    List<String> cleared = new ArrayList<>();
    for (Latch latch : List.of(data.latch(false), data.latch(true))) {
      Optional<String> reason = latch.reason();
      if (reason.isPresent()) {
        recordReset(data);
        latch.clear();
        cleared.add(reason.get());
      }
    }
    output.result(
        Map.of("daemon", false, "cleared", cleared),
        out ->
            out.println(
                cleared.isEmpty()
                    ? "No daemon is running, and no trip was latched."
                    : "No daemon is running. Cleared the latched trip: "
                        + String.join("; ", cleared)));
    return Exit.OK;
  }

  private static void recordReset(DataFolder data) throws IOException {
    SafetyEvent reset = new SafetyEvent.WasReset();
    try (Journal journal = Journal.open(data.path(), failure -> {})) {
      journal.append(null, EventJson.kind(reset), EventJson.write(reset));
    } catch (JournalException e) {
      throw new IOException(
          "the trip stays, as the journal cannot be written: " + e.getMessage(), e);
    }
  }
}
