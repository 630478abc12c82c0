package org.safecharge.files.document;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.safecharge.model.BadInputException;

/** Replaces a file in one step, and keeps what it held under a numbered name beside it. */
public final class BackedUpFile {
  private BackedUpFile() {}

  /** Returns where the earlier content is kept, if there was any and it differed. */
  public static Optional<Path> replace(Path file, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    try {
      boolean exists = Files.exists(file);
      if (exists && !Files.isRegularFile(file)) {
        throw new BadInputException(file + ": this is a folder or a device, but a file is needed");
      }
      if (exists
          && Files.size(file) == bytes.length
          && Arrays.equals(Files.readAllBytes(file), bytes)) {
        return Optional.empty();
      }
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      Path folder = Objects.requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path draft = folder.resolve("." + UUID.randomUUID() + ".draft");
      try {
        Files.write(draft, bytes, StandardOpenOption.CREATE_NEW);
        flush(draft);
        Optional<Path> kept = exists ? Optional.of(keep(target)) : Optional.empty();
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        return kept;
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": no permission to write the file", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot write the file: " + e.getMessage(), e);
    }
  }

  private static Path keep(Path file) throws IOException {
    String name = file.getFileName().toString();
    String stem = TextFile.stem(name);
    Path copy;
    int number = 1;
    do {
      copy = file.resolveSibling(stem + "." + number++ + name.substring(stem.length()));
    } while (Files.exists(copy, LinkOption.NOFOLLOW_LINKS));
    Files.write(copy, Files.readAllBytes(file), StandardOpenOption.CREATE_NEW);
    flush(copy);
    return copy;
  }

  private static void flush(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }
}
