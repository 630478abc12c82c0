package org.safecharge.cli.terminal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * Files of {@code config/} and {@code experiments/} that the jar carries, so that it works alone.
 */
public final class Bundled {
  private Bundled() {}

  public static String text(String path) throws IOException {
    try (InputStream in = Bundled.class.getResourceAsStream("/org/safecharge/bundled/" + path)) {
      if (in == null) {
        throw new FileNotFoundException("this build does not hold " + path);
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
