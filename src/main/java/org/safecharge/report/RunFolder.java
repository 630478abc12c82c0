package org.safecharge.report;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/** Writes the files of one run. Each is written atomically, so a failed rebuild spoils nothing. */
final class RunFolder {
  private final Path folder;
  private final boolean simulated;
  private final List<String> names = new ArrayList<>();

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  RunFolder(Path folder, boolean simulated) throws IOException {
    try {
      this.folder = Files.createDirectories(folder);
    } catch (IOException e) {
      throw new IOException("cannot create the folder " + folder + ": " + e, e);
    }
    this.simulated = simulated;
  }

  Path text(String name, String text) throws IOException {
    return write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** The columns are names with commas between. */
  void csv(String name, String columns, Consumer<Csv> rows) throws IOException {
    write(
        name,
        out -> {
          try (Csv csv = new Csv(out, columns, simulated)) {
            rows.accept(csv);
          }
        });
  }

  boolean isSimulated() {
    return simulated;
  }

  boolean has(String name) {
    return Files.exists(folder.resolve(name));
  }

  /** The place of a file that the caller writes itself. */
  Path reserve(String name) {
    names.add(name);
    return folder.resolve(name);
  }

  /** The names of the files written so far. */
  List<String> names() {
    return List.copyOf(names);
  }

  private Path write(String name, Content content) throws IOException {
    Path file = folder.resolve(name);
    // The daemon and the report command may both be writing this run.
    Path tempFile = folder.resolve("." + name + "." + UUID.randomUUID());
    try {
      try (OutputStream out = Files.newOutputStream(tempFile)) {
        content.writeTo(out);
      }
      Files.move(tempFile, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | UncheckedIOException e) {
      throw new IOException("cannot write " + file + ": " + e, e);
    } finally {
      Files.deleteIfExists(tempFile);
    }
    names.add(name);
    return file;
  }
}
