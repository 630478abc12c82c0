package org.safecharge.cli;

import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.budget.Allocations;
import org.safecharge.plan.placement.Placements;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = {
      "Print a completion script for bash and zsh.",
      "Load it with: source <(safecharge completion)"
    })
final class CompletionCommand implements Callable<Integer> {
  enum Shell {
    BASH,
    ZSH;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Spec private CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "bash or zsh. One script serves both.")
  Shell shell = Shell.BASH;

  @Override
  public Integer call() {
    CommandLine root = command.root().commandLine();
    offerAlgorithms(
        root,
        "solve",
        Stream.of(Problem.values()).flatMap(problem -> Planners.names(problem).stream()));
    offerAlgorithms(root, "place", Placements.ALGORITHMS.stream());
    offerAlgorithms(
        root,
        "allocate",
        Stream.concat(
            Allocations.ALGORITHMS.stream(), Allocations.RECONFIGURING_ALGORITHMS.stream()));
    root.getOut().print(AutoComplete.bash(root.getCommandName(), root));
    return Exit.OK;
  }

  /** Added here, so that no other command loads the planners just to parse its options. */
  private static void offerAlgorithms(CommandLine root, String subcommand, Stream<String> names) {
    CommandSpec spec =
        Objects.requireNonNull(root.getSubcommands().get(subcommand)).getCommandSpec();
    OptionSpec option = spec.findOption("--algorithm");
    spec.remove(option);
    spec.addOption(option.toBuilder().completionCandidates(names.distinct().toList()).build());
  }
}
