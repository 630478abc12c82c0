package org.safecharge.cli.compute;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.cli.terminal.TextTable;
import org.safecharge.plan.Progress;
import org.safecharge.study.Reproduction;
import org.safecharge.study.Study;
import org.safecharge.study.StudyFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Rerun a paper's simulations, and set its figures beside ours.")
public final class ReproduceCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "PAPER", description = "scp, scape, fair, pesa or p3.")
  private String paper;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the layouts (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--layouts",
      paramLabel = "N",
      description =
          "Random layouts for each point (default: 10, or 20 for scp, and 1 for delays). SCP and SCAPE used 100.")
  private @Nullable Integer layouts;

  @Option(
      names = "--figure",
      paramLabel = "F",
      split = ",",
      description = "Only these figures, by the paper's numbers, such as 6 or 6a,10.")
  private List<String> figures = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the CSV files, plots and page go (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("reproduced");

  @Mixin private TimeLimit timeLimit;
  @Mixin private Output output;

  @Override
  public Integer call() {
    Study study = Study.of(paper, figures, seed, layouts);
    Progress progress = timeLimit.start(output.progress());
    StudyFolder files = StudyFolder.create(folder);
    Reproduction found = study.run(Runtime.getRuntime().availableProcessors(), progress);

    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("paper", study.paperName());
    fields.put("simulated", true);
    fields.put("seed", seed);
    fields.put("figures", found.figures());
    fields.put("claims", found.findings());
    List<String> notes = new ArrayList<>(found.notes());
    String where;
    try {
      Path page = files.write(found);
      fields.put("report", page.toString());
      where = "The plots are in " + page + ", with a CSV and an SVG file for each beside it.";
    } catch (IOException | UncheckedIOException e) {
      where = "The files in " + folder + " could not all be written: " + e.getMessage();
      notes.add(where);
    }
    fields.put("status", notes.isEmpty() ? "completed" : "incomplete");
    fields.put("notes", notes);
    List<String> lines = Stream.concat(notes.stream(), Stream.of(where)).distinct().toList();
    output.result(fields, out -> print(out, found, lines));
    return Exit.okIf(notes.isEmpty());
  }

  private void print(PrintWriter out, Reproduction found, List<String> lines) {
    out.println(found.citation());
    out.println("Simulated, with seed " + seed + ".");
    found.figures().stream()
        .collect(
            Collectors.groupingBy(
                Reproduction.Coverage::layouts,
                LinkedHashMap::new,
                Collectors.mapping(Reproduction.Coverage::figure, Collectors.joining(", "))))
        .forEach((count, names) -> out.println("Layouts for Fig. " + names + ": " + count + "."));
    out.println();
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Fig.", "Claim", "Published", "Ours")));
    found
        .findings()
        .forEach(
            finding ->
                rows.add(
                    List.of(
                        finding.figure(),
                        finding.claim(),
                        finding.publishedText(),
                        finding.oursText())));
    if (rows.size() > 1) {
      TextTable.print(out, "llrr", rows);
      out.println();
    }
    lines.forEach(out::println);
  }
}
