package org.safecharge.benchmark.solver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.TimedProcess;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Problem;

/**
 * The solver to compare with, and its cases: {@code make_case.py} lies beside its script, and
 * {@code expected.json} in {@code ../cases}.
 */
final class Peer {
  static final String MISSING = "needs --peer";

  record Row(String name, double limit, Problem problem) {
    @Override
    public String toString() {
      return name + " " + problem + " at " + Numbers.brief(limit);
    }
  }

  /** {@code solve} is timed as the peer times itself, and {@code process} from start to exit. */
  record Answers(SolverResult solve, SolverResult process) {}

  private final ObjectMapper json = new ObjectMapper();
  private final Path script;
  private final Path cases;
  private final Path scratch;

  private Peer(Path script, Path scratch) {
    this.script = script.toAbsolutePath();
    this.cases = this.script.resolveSibling("../cases").normalize();
    this.scratch = scratch;
  }

  static Optional<Peer> of(BenchmarkOptions conditions) {
    return conditions.peer().map(script -> new Peer(script, conditions.scratch()));
  }

  List<Row> rows() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (JsonNode row : expected().path("solve")) {
      Problem problem = Problem.valueOf(row.path("problem").asText().toUpperCase(Locale.ROOT));
      rows.add(new Row(row.path("case").asText(), row.path("limit").asDouble(), problem));
    }
    if (rows.isEmpty()) {
      throw new IOException(cases.resolve("expected.json") + " has no solve rows");
    }
    return rows;
  }

  /** A case's bench file. Those too large to be kept are drawn by the peer's generator. */
  Path file(String name) throws IOException, InterruptedException {
    Path drawn = scratch.resolve(name + ".json");
    for (Path file : List.of(cases.resolve(name + ".json"), cases.resolve(name + ".yaml"), drawn)) {
      if (Files.exists(file)) {
        return file;
      }
    }
    String seed = expected().path("seed").asText();
    return Files.writeString(
        drawn, python(script.resolveSibling("make_case.py"), name, seed).output());
  }

  /** The case with the row's limit written in, since the peer has no option for one. */
  Path file(Row row) throws IOException, InterruptedException {
    Path source = file(row.name);
    ObjectMapper reader = source.toString().endsWith(".json") ? json : new YAMLMapper();
    Path limited = scratch.resolve(row.name + "-limited.json");
    json.writeValue(
        limited.toFile(),
        reader.readValue(source.toFile(), ObjectNode.class).put("limit", row.limit));
    return limited;
  }

  Answers solve(Path file, Problem problem) throws IOException, InterruptedException {
    TimedProcess process = python(script, "solve", file.toString(), problem.toString());
    SolverResult solve =
        new SolverResult(process.number("solveSeconds"), process.number("bound"), true);
    return new Answers(solve, solve.withSeconds(process.seconds()));
  }

  private JsonNode expected() throws IOException {
    return json.readTree(cases.resolve("expected.json").toFile());
  }

  private TimedProcess python(Path program, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("python3", program.toString()));
    command.addAll(List.of(arguments));
    return TimedProcess.run(command, scratch);
  }
}
