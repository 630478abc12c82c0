package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentBench;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.model.BadInputException;

/**
 * The experiments that a request may pick. A name is only ever compared with the folder's listing,
 * and never made into a path.
 */
final class ExperimentCatalog {
  private static final String FOLDER = "experiments";
  private static final String BUNDLED = "adjustable.yaml";
  private static final Pattern EXPERIMENT_KEY =
      Pattern.compile("(?m)^[^#\\n]*?\\b(steps?|limits|sampling)[\"']?\\s*:");
  private static final int MAX_FILES = 200;

  private final BenchSetup bench;
  private final List<Path> folders;

  /** A file on the shelf, or with a null {@code file} the one that the jar carries. */
  private record Entry(String name, @Nullable Path file) {}

  ExperimentCatalog(BenchSetup bench, @Nullable Path givenFolder) {
    this.bench = bench;
    this.folders = givenFolder != null ? List.of(givenFolder) : usualFolders(bench.file());
  }

  JsonNode describe() throws IOException {
    return Json.object().set("experiments", Json.list(entries(), this::describe));
  }

  ExperimentSetup pick(String name) throws IOException {
    return read(
        entries().stream()
            .filter(entry -> entry.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new NotFoundResponse("there is no experiment file '" + name + "'")));
  }

  /**
   * @param benchName from inside the bench file, where someone could read it; that says more than
   *     the path in the text does
   */
  ExperimentSetup parse(String text, String sourceName, Optional<String> benchName) {
    String ownName = bench.bench().name();
    if (benchName.isEmpty()) {
      ExperimentBench.require(text, sourceName, bench);
    } else if (!benchName.get().equals(ownName)) {
      throw new BadInputException(
          sourceName
              + ": this experiment is for bench "
              + benchName.get()
              + ", but the daemon has bench "
              + ownName);
    }
    return ExperimentFile.parse(text, sourceName, bench);
  }

  private JsonNode describe(Entry entry) {
    ObjectNode json = Json.object().put("file", entry.name());
    try {
      ExperimentSetup setup = read(entry);
      return json.put("name", setup.experiment().name()).put("text", setup.text());
    } catch (BadInputException e) {
      return json.put("error", e.getMessage());
    }
  }

  private ExperimentSetup read(Entry entry) {
    Path file = entry.file();
    if (file == null) {
      return parse(bundledText(), entry.name(), Optional.empty());
    }
    if (file.toFile().length() > JsonBody.MAX_BYTES) {
      throw new BadInputException(
          entry.name() + " is too large for the console; use `safecharge run`");
    }
    return parse(ExperimentBench.textOf(file), entry.name(), ExperimentBench.nameFor(file));
  }

  /** Those of the first folder that has any, or else the bundled one if this bench can run it. */
  private List<Entry> entries() throws IOException {
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        continue;
      }
      List<Entry> found = entriesIn(folder);
      if (!found.isEmpty()) {
        return found;
      }
      // A folder made for experiments ends the search even when empty; one further off may be
      // another bench's.
      if (folder.endsWith(FOLDER)) {
        break;
      }
    }
    Entry bundled = new Entry(BUNDLED, null);
    return describe(bundled).has("error") ? List.of() : List.of(bundled);
  }

  private static List<Entry> entriesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.(ya?ml|json)"))
          .sorted()
          .filter(ExperimentCatalog::isMeantAsExperiment)
          .limit(MAX_FILES)
          .map(file -> new Entry(file.getFileName().toString(), file))
          .toList();
    }
  }

  /**
   * Benches, schemas and calibrations share the folder. This goes by the text, so that an
   * experiment with a syntax error is still listed, with its error.
   */
  private static boolean isMeantAsExperiment(Path file) {
    if (file.toString().endsWith(".schema.json")) {
      return false;
    }
    try {
      return EXPERIMENT_KEY.matcher(ExperimentBench.textOf(file)).find();
    } catch (BadInputException unreadable) {
      return true;
    }
  }

  private static List<Path> usualFolders(@Nullable Path benchFile) {
    Path here = Path.of(FOLDER);
    return benchFile == null
        ? List.of(here)
        : List.of(
            benchFile.resolveSibling(FOLDER),
            benchFile.resolveSibling("."),
            benchFile.resolveSibling("../" + FOLDER),
            here);
  }

  private static String bundledText() {
    return new String(
        PageRoutes.resource("/org/safecharge/bundled/experiments/" + BUNDLED).orElseThrow(),
        StandardCharsets.UTF_8);
  }
}
