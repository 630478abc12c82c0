package org.safecharge.files.experiment;

import java.nio.file.Path;
import java.util.Optional;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.BadInputException;

/** Tells which bench an experiment's text is meant for, without reading any other file. */
public final class ExperimentBench {
  private ExperimentBench() {}

  /**
   * Refuses an experiment whose {@code bench} key ends in neither this bench's name nor the name of
   * its file. One without that key is for any bench.
   */
  public static void require(String text, String sourceName, BenchSetup bench) {
    Optional<Value> key = Document.parse(text, sourceName).peek("bench");
    if (key.isEmpty()) {
      return;
    }
    String name = bench.bench().name();
    String wanted = key.get().text();
    Path file = bench.file();
    boolean matches =
        wanted.equals(name)
            || stem(wanted).equals(name)
            || (file != null && stem(wanted).equals(stem(file.toString())));
    if (!matches) {
      throw key.get()
          .error(
              "this experiment is for "
                  + Spelling.quote(wanted)
                  + ", but the daemon has bench "
                  + name);
    }
  }

  /**
   * The name inside the bench file that an experiment file points to; empty if it cannot be read.
   */
  public static Optional<String> nameFor(Path experiment) {
    try {
      return Optional.of(ExperimentFile.readForSimulation(experiment).bench().bench().name());
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  /** An experiment file's text, in whichever of the accepted encodings it was saved. */
  public static String textOf(Path experiment) {
    return Document.text(experiment);
  }

  private static String stem(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
        .replaceFirst("(?i)\\.(ya?ml|json)$", "");
  }
}
