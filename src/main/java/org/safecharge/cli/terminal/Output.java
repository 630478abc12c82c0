package org.safecharge.cli.terminal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.PrintWriter;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option, and where a command's words go with and without it. */
public final class Output {
  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Prints the result: the fields with {@code --json}, and the text without. */
  public void result(Map<String, ?> fields, Consumer<PrintWriter> text) {
    PrintWriter out = command.commandLine().getOut();
    if (json) {
      printJson(out, fields);
    } else {
      text.accept(out);
    }
  }

  /** Standard error, for progress and warnings, which never mix with the result. */
  public PrintWriter progress() {
    return command.commandLine().getErr();
  }

  public static void printJson(PrintWriter out, Map<String, ?> fields) {
    try {
      out.println(
          new ObjectMapper()
              .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
              .writeValueAsString(fields));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("the result cannot be written as JSON", e);
    }
  }
}
