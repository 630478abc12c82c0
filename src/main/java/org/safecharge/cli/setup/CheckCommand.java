package org.safecharge.cli.setup;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.daemon.check.BenchCheck;
import org.safecharge.daemon.check.CheckReport;
import org.safecharge.daemon.check.CheckReport.Heard;
import org.safecharge.daemon.check.CheckReport.Probed;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Probe a bench's devices and instruments, and switch nothing.")
public final class CheckCommand implements Callable<Integer> {
  private static final Duration MAX_LISTEN = Duration.ofHours(1);

  @Mixin private Output output;

  @Parameters(paramLabel = "BENCH", description = "The bench file.")
  private Path file;

  @Option(
      names = "--listen",
      paramLabel = "TIME",
      description = "How long to listen for nodes and meters (default: ${DEFAULT-VALUE}).")
  private String listen = "5s";

  @Option(names = "--simulate", description = "Use a virtual bench, and touch no device.")
  private boolean simulate;

  @Override
  public Integer call() throws InterruptedException {
    Duration listenFor = listeningTime();
    BenchSetup setup = simulate ? BenchFile.read(file) : BenchFile.readWired(file);
    output.progress().println("Listening for " + listen + ", then probing the devices.");
    output.progress().flush();
    CheckReport report = BenchCheck.run(setup, listenFor, simulate);
    Map<String, Object> fields =
        new ObjectMapper()
            .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .convertValue(report, new TypeReference<>() {});
    output.result(fields, out -> print(report, out));
    return Exit.okIf(report.ok());
  }

  private Duration listeningTime() {
    try {
      Duration time = Quantities.duration(listen);
      if (time.compareTo(MAX_LISTEN) > 0) {
        throw new BadInputException("it must be at most 1h, but is " + listen);
      }
      return time;
    } catch (BadInputException e) {
      throw new BadInputException("--listen: " + e.getMessage(), e);
    }
  }

  private static void print(CheckReport report, PrintWriter out) {
    out.println((report.simulated() ? "SIMULATED bench " : "Bench ") + report.bench());
    out.println("Broker: " + Objects.requireNonNullElse(report.broker(), "not reached"));
    section(out, "Devices", report.devices().stream().map(CheckCommand::row).toList());
    section(out, "Meters", report.meters().stream().map(meter -> row(meter, "µW/cm²")).toList());
    section(out, "Nodes", report.nodes().stream().map(node -> row(node, "mW")).toList());
    section(out, "Serial devices on this machine", report.serialPorts());
    section(out, "Worth knowing", report.warnings());
    section(out, "To fix", report.problems());
    out.println();
    out.println(
        report.ok() ? "Nothing to fix." : "Not ready: " + report.problems().size() + " to fix.");
  }

  private static void section(PrintWriter out, String title, List<String> lines) {
    if (!lines.isEmpty()) {
      out.printf("%n%s%n", title);
      lines.forEach(line -> out.println("  " + line.stripTrailing()));
    }
  }

  private static String row(Probed device) {
    List<String> notes = new ArrayList<>(List.of(device.driver()));
    Double lease = device.leaseSeconds();
    if (lease != null) {
      notes.add("lease " + Numbers.brief(lease) + " s");
    }
    if (!device.on().isEmpty()) {
      notes.add("ON: " + String.join(", ", device.on()));
    }
    if (!device.unknown().isEmpty()) {
      notes.add("state unknown: " + String.join(", ", device.unknown()));
    }
    return row(device.id(), device.status(), String.join("; ", notes));
  }

  private static String row(Heard heard, String unit) {
    Double last = heard.last();
    String notes =
        last == null
            ? ""
            : heard.readings() + " heard, the last " + Numbers.brief(last) + " " + unit;
    return row(heard.id(), heard.status(), notes);
  }

  private static String row(String id, CheckReport.Condition status, String notes) {
    return String.format(Locale.ROOT, "%-16s %-7s %s", id, status, notes);
  }
}
