package org.safecharge.platform;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Libraries unpack their native code into the temporary folder and delete it at exit, which a
 * killed process never reaches. On Linux a library that is loaded no longer needs its file.
 */
public final class NativeLibraries {
  private static final Path MAPPED_FILES = Path.of("/proc/self/maps");

  private NativeLibraries() {}

  /**
   * Deletes a loaded library's unpacked copy. It never fails, and does nothing on other systems.
   *
   * @param namePattern matches the whole, random name of the file or of the folder made for it
   */
  public static void deleteUnpacked(String namePattern) {
    Pattern unpacked = Pattern.compile("(/.*/(?:" + namePattern + "))(?:/.*)?$");
    try {

      for (String line : Files.readAllLines(MAPPED_FILES)) {
        Matcher found = unpacked.matcher(line);
        Path copy = found.find() ? Path.of(found.group(1)) : null;
        if (copy != null && Files.exists(copy)) {
          deleteTree(copy);
          // SQLite marks its copy as in use with this file.
          Files.deleteIfExists(Path.of(copy + ".lck"));
        }
      }
    } catch (IOException | UncheckedIOException | InvalidPathException e) {
      // The copy stays until the library deletes it at exit.
    }
  }

  private static void deleteTree(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
