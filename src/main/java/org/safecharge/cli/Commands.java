package org.safecharge.cli;

import java.util.List;
import org.safecharge.cli.compute.AgentCommand;
import org.safecharge.cli.compute.AllocateCommand;
import org.safecharge.cli.compute.BenchmarkCommand;
import org.safecharge.cli.compute.CalibrateCommand;
import org.safecharge.cli.compute.CompareCommand;
import org.safecharge.cli.compute.JudgeCommand;
import org.safecharge.cli.compute.PlaceCommand;
import org.safecharge.cli.compute.ReproduceCommand;
import org.safecharge.cli.compute.SolveCommand;
import org.safecharge.cli.compute.VerifyCommand;
import org.safecharge.cli.remote.QueueCommand;
import org.safecharge.cli.remote.ResetCommand;
import org.safecharge.cli.remote.StatusCommand;
import org.safecharge.cli.remote.StopCommand;
import org.safecharge.cli.remote.SubmitCommand;
import org.safecharge.cli.run.DaemonCommand;
import org.safecharge.cli.run.DemoCommand;
import org.safecharge.cli.run.GatewayCommand;
import org.safecharge.cli.run.PruneCommand;
import org.safecharge.cli.run.ReportCommand;
import org.safecharge.cli.run.ResumeCommand;
import org.safecharge.cli.run.RunCommand;
import org.safecharge.cli.run.RunsCommand;
import org.safecharge.cli.setup.CheckCommand;
import org.safecharge.cli.setup.InitCommand;
import org.safecharge.cli.setup.SchemaCommand;
import picocli.CommandLine.Command;

/** The subcommands, in the order of the help text. */
final class Commands {
  private static final List<Class<?>> ALL =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          CheckCommand.class,
          RunCommand.class,
          ResumeCommand.class,
          DaemonCommand.class,
          GatewayCommand.class,
          StatusCommand.class,
          StopCommand.class,
          ResetCommand.class,
          SubmitCommand.class,
          QueueCommand.Pause.class,
          QueueCommand.Start.class,
          QueueCommand.Abort.class,
          RunsCommand.class,
          ReportCommand.class,
          PruneCommand.class,
          CalibrateCommand.class,
          JudgeCommand.class,
          VerifyCommand.class,
          SolveCommand.class,
          AgentCommand.class,
          PlaceCommand.class,
          AllocateCommand.class,
          CompareCommand.class,
          ReproduceCommand.class,
          BenchmarkCommand.class,
          SchemaCommand.class,
          CompletionCommand.class);

  private Commands() {}

  /**
   * Only the command that the arguments name, since picocli inspects each one that it is given, and
   * that takes longer than solving a bench. Help, a misspelt name and completion need them all.
   */
  static List<Class<?>> neededFor(String... args) {
    List<Class<?>> named =
        ALL.stream()
            .filter(command -> command != CompletionCommand.class)
            .filter(command -> args.length > 0 && nameOf(command).equals(args[0]))
            .toList();
    return named.isEmpty() ? ALL : named;
  }

  private static String nameOf(Class<?> command) {
    return command.getAnnotation(Command.class).name();
  }
}
