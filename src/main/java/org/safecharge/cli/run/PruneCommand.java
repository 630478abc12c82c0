package org.safecharge.cli.run;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.daemon.DataFolder;
import org.safecharge.daemon.status.DiskSpace;
import org.safecharge.files.document.Quantities;
import org.safecharge.journal.JournalSize;
import org.safecharge.journal.Pruner;
import org.safecharge.model.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "prune",
    description = "Say which old samples belong to no run, and with --yes remove them.")
public final class PruneCommand implements Callable<Integer> {
  /** Elsewhere 30 means seconds and 6m minutes. Here someone may well mean days and months. */
  private static final Pattern AMBIGUOUS_AGE = Pattern.compile("(?i).*[\\d.]\\s*m?");

  @Option(
      names = "--older-than",
      required = true,
      paramLabel = "AGE",
      description = "Only samples older than this, such as 30d or 12h.")
  private String ageText = "";

  @Option(names = "--yes", description = "Remove them. Without this, nothing is removed.")
  private boolean confirmed;

  @Option(
      names = "--compact",
      description = "With --yes, also shrink the journal's file. No daemon may be running.")
  private boolean compact;

  @Mixin private DataOption data;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Instant before = Instant.now().minus(age()).truncatedTo(ChronoUnit.SECONDS);
    if (compact && !confirmed) {
      throw new BadInputException("--compact changes the journal, so it needs --yes");
    }
    try (Pruner pruner = new Pruner(data.folder());
        DataFolder claimed = compact ? claimFolder() : null) {
      Pruner.Selection selection = pruner.select(before);
      long removed = 0;
      if (confirmed) {
        output.progress().println(describe(selection));
        output.progress().flush();
        removed = pruner.remove(selection);
      }
      if (claimed != null) {
        pruner.compact();
      }
      print(selection, removed, pruner.size());
    }
    return Exit.OK;
  }

  private Duration age() {
    if (AMBIGUOUS_AGE.matcher(ageText.strip()).matches()) {
      throw new BadInputException("--older-than: give the age in d, h, min or s, such as 30d");
    }
    try {
      return Quantities.duration(ageText);
    } catch (BadInputException e) {
      throw new BadInputException("--older-than: " + e.getMessage(), e);
    }
  }

  private DataFolder claimFolder() {
    return DataFolder.claimIfFree(data.folder())
        .orElseThrow(
            () ->
                new BadInputException(
                    "a daemon is using "
                        + data.folder()
                        + "; end it first, or leave out --compact"));
  }

  private void print(Pruner.Selection selection, long removed, JournalSize size) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("before", selection.before().toString());
    fields.put("samples", selection.samples());
    fields.put("oldest", Objects.toString(selection.oldest(), null));
    fields.put("newest", Objects.toString(selection.newest(), null));
    fields.put("removed", removed);
    fields.put("journalBytes", size.usedBytes());
    fields.put("reusableBytes", size.reusableBytes());
    output.result(
        fields,
        out -> {
          if (confirmed) {
            out.printf(Locale.ROOT, "Removed %,d samples.%n", removed);
          } else {
            out.println(describe(selection));
            out.println(
                "Nothing was removed."
                    + (selection.samples() > 0 ? " Add --yes to remove them." : ""));
          }
          out.printf(
              "The journal holds %s, and has %s free for new samples.%n",
              DiskSpace.text(size.usedBytes()), DiskSpace.text(size.reusableBytes()));
        });
  }

  private static String describe(Pruner.Selection selection) {
    Instant oldest = selection.oldest();
    Instant newest = selection.newest();
    if (oldest == null || newest == null) {
      return "No sample outside a run can be removed from before " + selection.before() + ".";
    }
    return String.format(
        Locale.ROOT,
        "To remove: %,d samples that belong to no run, received from %s to %s. Runs, their samples and all events stay.",
        selection.samples(),
        oldest.truncatedTo(ChronoUnit.SECONDS),
        newest.truncatedTo(ChronoUnit.SECONDS));
  }
}
