package org.safecharge.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import org.safecharge.daemon.status.DiskSpace;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Numbers;

/** A daemon's status and queue, for a terminal. */
final class StatusText {
  private StatusText() {}

  /** Whether every device is known to be in the state that the daemon reports. */
  static boolean isConfirmed(JsonNode status) {
    return status.has("state") && status.path("alarms").isEmpty();
  }

  static void printState(PrintWriter out, JsonNode status) {
    out.printf(
        "%s %s is %s%s.%n",
        status.path("simulated").asBoolean() ? "SIMULATED bench" : "Bench",
        status.path("bench").asText(),
        status.path("state").asText(),
        status.has("trip") ? ": " + status.at("/trip/reason").asText() : "");
    status.path("alarms").forEach(alarm -> out.println("ALARM: " + alarm.asText()));
  }

  static void printDetails(PrintWriter out, JsonNode status) {
    String on =
        status.path("levels").properties().stream()
            .filter(level -> level.getValue().asDouble() > 0)
            .map(level -> level.getKey() + " " + Numbers.percent(level.getValue().asDouble()))
            .collect(Collectors.joining(", "));
    row(out, "On", on.isEmpty() ? "nothing" : on);
    row(out, "Limit", Numbers.brief(status.path("limit").asDouble()) + " µW/cm²");
    if (status.has("modelSource")) {
      row(out, "Model", status.at("/modelSource/description").asText());
    }
    if (!on.isEmpty() && status.has("peak")) {
      row(
          out,
          "Peak",
          "the chargers give at most "
              + Numbers.brief(status.at("/peak/upper").asDouble())
              + " µW/cm² outside any keep-out discs, "
              + SurveyedBound.qualifier(status.path("statistical").asBoolean()));
    }
    for (JsonNode device : status.path("devices")) {
      row(
          out,
          "Device",
          device.path("id").asText() + ": " + device.path("fault").asText("answers"));
    }
    row(out, "Broker", status.path("brokerConnected").asBoolean() ? "connected" : "NOT connected");
    row(
        out,
        "Samples",
        status.at("/samples/stored") + " stored, " + status.at("/samples/rejected") + " rejected");
    if (status.has("disk")) {
      printDisk(out, status.path("disk"));
    }
  }

  private static void printDisk(PrintWriter out, JsonNode disk) {
    row(
        out,
        "Disk",
        DiskSpace.text(disk.path("freeBytes").asLong())
            + " free; the journal holds "
            + DiskSpace.text(disk.path("journalBytes").asLong())
            + (disk.has("growthBytesPerDay")
                ? " and grows by "
                    + DiskSpace.text(disk.path("growthBytesPerDay").asLong())
                    + " a day"
                : ""));
    if (disk.has("warning")) {
      out.println("WARNING: " + disk.path("warning").asText());
    }
  }

  static void printQueue(PrintWriter out, JsonNode queue) {
    if (queue.hasNonNull("active")) {
      row(out, "Running", progress(queue.path("active")));
    }
    queue.path("waiting").forEach(job -> row(out, "Waiting", job.path("experiment").asText()));
    if (queue.path("held").asBoolean()) {
      row(out, "Queue", "held: nothing starts until `safecharge start`, or Start in the console");
    }
    if (queue.path("awaitsReset").asBoolean()) {
      row(out, "Reset", "the tripped run goes on after a reset, as its experiment asked");
    }
    if (queue.hasNonNull("prompt")) {
      row(out, "Prompt", queue.at("/prompt/text").asText());
    }
  }

  private static String progress(JsonNode active) {
    return String.format(
        "%s%s, at step %s (%s of %s)",
        active.path("experiment").asText(),
        active.hasNonNull("run") ? " as run " + active.path("run") : "",
        active.path("step").asText(),
        active.path("done"),
        active.path("total"));
  }

  private static void row(PrintWriter out, String name, String text) {
    out.printf("  %-8s %s%n", name, text);
  }
}
