package org.safecharge.daemon;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.safecharge.daemon.run.Mode;
import org.safecharge.journal.EventJson;
import org.safecharge.model.Bench;
import org.safecharge.safety.ModelSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file in the data folder which says that a bench file's model had to be raised. A restart goes
 * back to that model, so every start warns until the model is changed. The file is named after the
 * model, because several benches may share a folder.
 */
final class RaiseNote {
  private static final Logger LOG = LoggerFactory.getLogger(RaiseNote.class);

  private final Path file;

  RaiseNote(Path folder, Bench bench, Mode mode) {
    String room = mode instanceof Mode.Simulated simulated ? "seed " + simulated.seed() : "real";
    String model = room + " " + bench.emrPerPower() + " " + EventJson.write(bench.chargers());
    file =
        folder.resolve("raised-" + UUID.nameUUIDFromBytes(model.getBytes(StandardCharsets.UTF_8)));
  }

  /** Describes the last raise of this model, if there has been one. */
  Optional<String> read() {
    if (Files.notExists(file)) {
      return Optional.empty();
    }
    String description = "";
    try {
      description = Files.readString(file).strip();
    } catch (IOException e) {
      LOG.warn("{} cannot be read: {}", file, e.toString());
    }
    return Optional.of(description.isEmpty() ? "a raised one" : description);
  }

  /** Written at the raise and not at exit, so that it outlasts a kill or a power cut. */
  synchronized void write(ModelSource raised) {
    // Unlike a channel, this is not closed when a pause interrupts the calling thread.
    try (FileOutputStream out = new FileOutputStream(file.toFile())) {
      out.write((raised.description() + "\n").getBytes(StandardCharsets.UTF_8));
      out.getFD().sync();
    } catch (IOException e) {
      LOG.error(
          "The raised model could not be noted on disk, so a restart may not warn of it: {}",
          e.toString());
    }
  }
}
