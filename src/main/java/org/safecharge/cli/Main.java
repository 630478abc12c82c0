package org.safecharge.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.NonBlockingOutput;
import org.safecharge.cli.terminal.Output;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point: picks the command, and turns its failures into exit statuses. */
@Command(
    name = "safecharge",
    description = "Runs wireless-power experiments and keeps EMR under a limit.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionText.class,
    scope = CommandLine.ScopeType.INHERIT,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:done and safe", "1:unsafe, failed or incomplete", "2:bad input"})
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.setErr(new PrintStream(NonBlockingOutput.STANDARD_ERROR, true, StandardCharsets.UTF_8));
    Runtime.getRuntime()
        .addShutdownHook(new Thread(NonBlockingOutput.STANDARD_ERROR::drain, "drain-output"));
    // Units such as µW/cm² must survive the C locale of services and containers.
    PrintWriter out =
        new PrintWriter(
            NonBlockingOutput.STANDARD_ERROR.before(System.out), true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    // Libraries print as they please, and standard output must hold nothing but the answer.
    System.setOut(System.err);
    System.exit(execute(out, err, args));
  }

  static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commandLine = new CommandLine(new Main());
    Commands.neededFor(args).forEach(commandLine::addSubcommand);
    int status =
        commandLine
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((failure, ignored) -> reportUsage(failure, args))
            .setExecutionExceptionHandler(
                (failure, command, ignored) -> reportFailure(failure, command, args))
            .execute(args);
    out.flush();
    err.flush();
    return status;
  }

  private static int reportUsage(CommandLine.ParameterException failure, String[] args) {
    CommandLine command = failure.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
      return Exit.BAD_INPUT;
    }
    report(String.valueOf(failure.getMessage()), command, args);
    CommandLine.UnmatchedArgumentException.printSuggestions(failure, command.getErr());
    command.getErr().println("See: " + command.getCommandSpec().qualifiedName() + " --help");
    return Exit.BAD_INPUT;
  }

  private static int reportFailure(Exception failure, CommandLine command, String[] args) {
    if (failure instanceof BadInputException) {
      report(String.valueOf(failure.getMessage()), command, args);
      return Exit.BAD_INPUT;
    }
    boolean isBug =
        failure instanceof RuntimeException && !(failure instanceof UncheckedIOException);
    report(
        isBug || failure.getMessage() == null ? failure.toString() : failure.getMessage(),
        command,
        args);
    if (isBug) {
      failure.printStackTrace(command.getErr());
    }
    return Exit.FAILED;
  }

  private static void report(String message, CommandLine command, String[] args) {
    command.getErr().println("safecharge: " + message);
    if (Arrays.asList(args).contains("--json")) {
      Output.printJson(command.getOut(), Map.of("error", message));
    }
  }

  static final class VersionText implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"safecharge " + Version.current()};
    }
  }
}
