package org.safecharge.cli.terminal;

import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Scanner;
import org.safecharge.daemon.run.PendingPrompts;
import org.safecharge.model.BadInputException;
import org.safecharge.operator.Prompt;

/** Shows prompts on the terminal, and takes answers from it. */
public final class TerminalPrompts {
  private TerminalPrompts() {}

  public static void attach(PendingPrompts desk, InputStream keyboard, PrintWriter screen) {
    desk.watch(
        pending ->
            screen.printf(
                "%n>>> %s [%s, skip or redo]%n",
                pending.prompt().text(),
                pending.prompt() instanceof Prompt.TypeReading ? "reading" : "Enter when done"));
    Thread reader = new Thread(() -> read(desk, keyboard, screen), "terminal");
    reader.setDaemon(true);
    reader.start();
  }

  /** A line typed while no prompt waits is dropped, so that it cannot confirm the next one. */
  private static void read(PendingPrompts desk, InputStream keyboard, PrintWriter screen) {
    Scanner lines = new Scanner(keyboard, StandardCharsets.UTF_8);
    while (lines.hasNextLine()) {
      String line = lines.nextLine();
      try {
        desk.pending().ifPresent(pending -> desk.answer(pending.id(), line));
      } catch (BadInputException e) {
        screen.println(">>> " + e.getMessage());
      }
    }
  }
}
