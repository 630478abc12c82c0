package org.safecharge.daemon;

import java.io.IOException;
import java.net.URL;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import org.safecharge.model.BadInputException;
import org.safecharge.safety.FileLatch;
import org.safecharge.safety.Latch;

/**
 * The folder that one daemon keeps its journal, latch, token and reports in, locked while it runs.
 */
public final class DataFolder implements AutoCloseable {
  private static final int TOKEN_BYTES = 24;
  private static final String LOCK = "lock";
  private static final String TOKEN = "token";
  private static final String URL = "url";
  private static final String CERTIFICATE = "served-certificate.pem";

  private final Path path;
  private final FileChannel lockFile;

  private DataFolder(Path path, FileChannel lockFile) {
    this.path = path;
    this.lockFile = lockFile;
  }

  /**
   * Makes the folder if need be, and locks it.
   *
   * @throws BadInputException when it cannot be written, or another daemon has it
   */
  public static DataFolder claim(Path folder) {
    return claimIfFree(folder)
        .orElseThrow(
            () -> new BadInputException("another daemon is using the data folder " + folder));
  }

  /** As {@link #claim}, but empty while a daemon has the folder. */
  public static Optional<DataFolder> claimIfFree(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel lockFile =
          FileChannel.open(
              folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!locks(lockFile)) {
        lockFile.close();
        return Optional.empty();
      }
      // A daemon that was killed has left its address behind.
      Files.deleteIfExists(folder.resolve(URL));
      Files.deleteIfExists(folder.resolve(CERTIFICATE));
      return Optional.of(new DataFolder(folder.toAbsolutePath().normalize(), lockFile));
    } catch (IOException e) {
      throw new BadInputException("the data folder " + folder + " cannot be written: " + e, e);
    }
  }

  /** Whether a daemon has ever used this folder. */
  public static boolean existsAt(Path folder) {
    return Files.exists(folder.resolve(LOCK));
  }

  public static Path tokenFile(Path folder) {
    return folder.resolve(TOKEN);
  }

  /** The certificate that the folder's daemon serves, while one runs with TLS. */
  public static Optional<Path> notedCertificate(Path folder) {
    return Optional.of(folder.resolve(CERTIFICATE)).filter(Files::exists);
  }

  /** Where the folder's daemon said that it listens. */
  public static Optional<String> notedUrl(Path folder) throws IOException {
    try {
      return Optional.of(Files.readString(folder.resolve(URL)).strip());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static boolean locks(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  public Path path() {
    return path;
  }

  /** A simulation has a latch of its own, so that it can never clear a real bench's. */
  public Latch latch(boolean simulated) throws IOException {
    return FileLatch.open(path.resolve(simulated ? "latch-simulated" : "latch"));
  }

  /** Makes a new token, in a file that only its owner can read from the moment it exists. */
  public String issueToken() throws IOException {
    byte[] secret = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(secret);
    String token = HexFormat.of().formatHex(secret);
    Path draft = Files.createTempFile(path, TOKEN, ".new");
    Files.writeString(draft, token);
    Files.move(draft, tokenFile(path), StandardCopyOption.ATOMIC_MOVE);
    return token;
  }

  /** Lets commands find the daemon from the folder alone, until the folder is closed. */
  public void noteUrl(String url) throws IOException {
    Path draft = Files.writeString(path.resolve(URL + ".new"), url + "\n");
    Files.move(draft, path.resolve(URL), StandardCopyOption.ATOMIC_MOVE);
  }

  /** Lets commands on this computer trust the daemon, whoever signed its certificate. */
  public void noteCertificate(String pem) throws IOException {
    Files.writeString(path.resolve(CERTIFICATE), pem);
  }

  @Override
  public void close() throws IOException {
    try (lockFile) {
      if (lockFile.isOpen()) {
        Files.deleteIfExists(path.resolve(URL));
        Files.deleteIfExists(path.resolve(CERTIFICATE));
      }
    }
  }
}
