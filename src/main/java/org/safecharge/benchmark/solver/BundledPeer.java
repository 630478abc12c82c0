package org.safecharge.benchmark.solver;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.safecharge.benchmark.harness.TimedProcess;

/** The solver in {@code benchmark-peer/}, which the jar carries so that it works alone. */
final class BundledPeer {
  static final String MISSING = "needs python3 with SciPy 1.10 or later";

  private static final String FOLDER = "/org/safecharge/bundled/benchmark-peer/";
  private static final List<String> FILES =
      List.of(
          "peer.py",
          "make_case.py",
          "site_model.py",
          "watch_points.py",
          "programs.py",
          "local_search.py");

  private BundledPeer() {}

  /** Writes it into a new folder and gives its script; empty if this machine cannot run it. */
  static Optional<Path> unpack(Path scratch) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory(scratch, "peer");
    for (String name : FILES) {
      try (InputStream in = BundledPeer.class.getResourceAsStream(FOLDER + name)) {
        if (in == null) {
          throw new FileNotFoundException("this build does not hold benchmark-peer/" + name);
        }
        Files.copy(in, folder.resolve(name));
      }
    }
    try {
      TimedProcess.run(List.of("python3", "-c", "from scipy.optimize import milp"), scratch);
    } catch (IOException e) {
      return Optional.empty();
    }
    return Optional.of(folder.resolve("peer.py"));
  }
}
