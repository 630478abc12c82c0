package org.safecharge.cli.terminal;

import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.Guidance;
import org.safecharge.daemon.run.PendingPrompts;
import org.safecharge.model.BadInputException;
import org.safecharge.operator.Prompt;

/** Shows prompts on the terminal, and takes answers from it. */
public final class TerminalPrompts {
  private static final Pattern NUMBER_AND_UNIT = Pattern.compile("[<>]?\\s*[-−+]?[\\d.,]+\\s*(.*)");

  private final PendingPrompts prompts;
  private final Guidance guidance;
  private final PrintWriter screen;

  /** Of the last reading that was accepted. Each prompt shows it, so it is never assumed unseen. */
  private String lastUnit = "";

  private TerminalPrompts(Daemon daemon, PrintWriter screen) {
    prompts = daemon.prompts();
    guidance = daemon.guidance();
    this.screen = screen;
  }

  public static void attach(Daemon daemon, InputStream keyboard, PrintWriter screen) {
    TerminalPrompts terminal = new TerminalPrompts(daemon, screen);
    daemon.prompts().watch(pending -> terminal.show(pending.prompt()));
    Thread reader = new Thread(() -> terminal.read(keyboard), "terminal");
    reader.setDaemon(true);
    reader.start();
  }

  /** Synchronized with {@link #answer}, so that the next prompt shows the unit just typed. */
  private synchronized void show(Prompt prompt) {
    StringBuilder text =
        new StringBuilder(String.format("%n>>> %s%n", Guidance.instruction(prompt)));
    Stream.concat(guidance.directions(prompt).stream(), guidance.pointsLeft(prompt).stream())
        .forEach(line -> text.append(String.format("    %s%n", line)));
    screen.printf("%s    [%s, skip or redo]%n", text, wanted(prompt));
  }

  private String wanted(Prompt prompt) {
    if (!PendingPrompts.takesReading(prompt)) {
      return "Enter when done";
    }
    return unitFor(prompt).isEmpty() ? "reading with its unit" : "reading in " + unitFor(prompt);
  }

  /** A doubted reading may have been in another unit, so that has to be typed afresh. */
  private String unitFor(Prompt prompt) {
    return prompt instanceof Prompt.TypeReading reading && reading.doubtedEmr() != null
        ? ""
        : lastUnit;
  }

  /** A line typed while no prompt waits is dropped, so that it cannot confirm the next one. */
  private void read(InputStream keyboard) {
    Scanner lines = new Scanner(keyboard, StandardCharsets.UTF_8);
    while (lines.hasNextLine()) {
      String line = lines.nextLine().strip();
      try {
        boolean taken = prompts.pending().map(pending -> answer(pending, line)).orElse(false);
        if (!taken && !line.isEmpty()) {
          screen.println(">>> No prompt is waiting, so that line was not used.");
        }
      } catch (BadInputException e) {
        screen.println(">>> " + e.getMessage());
      }
    }
  }

  private synchronized boolean answer(PendingPrompts.Pending pending, String line) {
    Matcher reading = NUMBER_AND_UNIT.matcher(line);
    if (!reading.matches() || !PendingPrompts.takesReading(pending.prompt())) {
      return prompts.answer(pending.id(), line);
    }
    boolean bare = reading.group(1).isEmpty();
    String unit = bare ? unitFor(pending.prompt()) : reading.group(1);
    boolean taken = prompts.answerWithReading(pending.id(), bare ? line + " " + unit : line);
    if (taken) {
      lastUnit = unit;
    }
    return taken;
  }
}
