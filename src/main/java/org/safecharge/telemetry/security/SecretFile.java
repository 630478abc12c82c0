package org.safecharge.telemetry.security;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.safecharge.model.BadInputException;

/**
 * A file with a password, certificates or a key. No error quotes its contents.
 *
 * @param namedBy the key or option that names it, for messages: "lab.yaml:4: keyFile"
 */
public record SecretFile(String namedBy, String path) {
  private static final int MAX_BYTES = 1 << 20;

  String name() {
    return namedBy + " " + path;
  }

  byte[] read() {
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(name() + " is larger than the limit of 1 MiB");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadInputException(name() + " does not exist", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(name() + " is not readable by this user", e);
    } catch (IOException e) {
      throw new BadInputException(name() + " cannot be read: " + e.getMessage(), e);
    }
  }
}
