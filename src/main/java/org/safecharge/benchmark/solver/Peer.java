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
 * The solver to compare with, and its cases: {@code make_case.py} lies beside its script. An
 * outside peer lists its problems in {@code ../cases/expected.json}.
 */
final class Peer {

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

  private final JsonNode catalog;

  private Peer(Path script, boolean bundled, Path scratch)
      throws IOException, InterruptedException {
    this.script = script.toAbsolutePath();
    this.scratch = scratch;
    cases = bundled ? scratch : this.script.resolveSibling("../cases").normalize();
    catalog =
        bundled
            ? python(caseMaker(), "--list").json()
            : json.readTree(cases.resolve("expected.json").toFile());
  }

  /** The peer that the user named, or else the bundled one if this machine can run it. */
  static Optional<Peer> of(BenchmarkOptions conditions) throws IOException, InterruptedException {
    Optional<Path> named = conditions.peer();
    return named.isPresent()
        ? Optional.of(new Peer(named.get(), false, conditions.scratch()))
        : bundled(conditions.scratch());
  }

  static Optional<Peer> bundled(Path scratch) throws IOException, InterruptedException {
    Optional<Path> script = BundledPeer.unpack(scratch);
    return script.isEmpty() ? Optional.empty() : Optional.of(new Peer(script.get(), true, scratch));
  }

  List<Row> rows() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (JsonNode row : catalog.path("solve")) {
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
    return draw(name, catalog.path("seed").asInt(), drawn);
  }

  Path draw(String family, int seed, Path file) throws IOException, InterruptedException {
    return Files.writeString(file, python(caseMaker(), family, String.valueOf(seed)).output());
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

  /** The bundled peer's best on/off plan in a given time. Several may run at once. */
  JsonNode search(String mode, Path file, int seconds) throws IOException, InterruptedException {
    return python(script, mode, file.toString(), String.valueOf(seconds)).json();
  }

  private Path caseMaker() {
    return script.resolveSibling("make_case.py");
  }

  private TimedProcess python(Path program, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("python3", program.toString()));
    command.addAll(List.of(arguments));
    return TimedProcess.run(command, Files.createTempDirectory(scratch, "run"));
  }
}
