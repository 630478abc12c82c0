package org.safecharge.telemetry.client;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;

/**
 * Loads the password, certificates and key that a bench file names. No error quotes any of them.
 */
final class Credentials {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final int MAX_PASSWORD_BYTES = 65_535;
  private static final Pattern PKCS8_KEY =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]++)-----END");

  private Credentials() {}

  static char @Nullable [] password(
      MqttSettings.Login login, Function<String, @Nullable String> environment) {
    String variable = login.passwordEnv();
    String file = login.passwordFile();
    if (variable != null) {
      // The name is not quoted, in case somebody has put the password itself there.
      return usable(
          environment.apply(variable),
          login.place() + ": the environment variable that passwordEnv names");
    }
    if (file == null) {
      return null;
    }
    NamedFile source = new NamedFile(login.place(), "passwordFile", file);
    String text = new String(source.read(), StandardCharsets.UTF_8).replace("\uFEFF", "");
    return usable(text.lines().findFirst().orElse(null), source.name());
  }

  private static char[] usable(@Nullable String password, String source) {
    if (password == null || password.isEmpty()) {
      throw new BadInputException(source + " holds no password");
    }
    if (password.getBytes(StandardCharsets.UTF_8).length > MAX_PASSWORD_BYTES) {
      throw new BadInputException(source + " holds more than MQTT can carry as a password");
    }
    return password.toCharArray();
  }

  static SSLSocketFactory tlsSockets(MqttSettings.@Nullable Tls tls) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(tls == null ? null : identity(tls), tls == null ? null : trust(tls), null);
      return context.getSocketFactory();
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException("the MQTT certificates cannot be used: " + e.getMessage(), e);
    }
  }

  private static TrustManager @Nullable [] trust(MqttSettings.Tls tls)
      throws GeneralSecurityException, IOException {
    String caFile = tls.caFile();
    if (caFile == null) {
      return null;
    }
    KeyStore store = emptyStore();
    for (Certificate authority : certificates(new NamedFile(tls.place(), "caFile", caFile))) {
      store.setCertificateEntry("authority" + store.size(), authority);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager @Nullable [] identity(MqttSettings.Tls tls)
      throws GeneralSecurityException, IOException {
    String certFile = tls.certFile();
    String keyFile = tls.keyFile();
    if (certFile == null || keyFile == null) {
      return null;
    }
    Certificate[] chain = certificates(new NamedFile(tls.place(), "certFile", certFile));
    PrivateKey key =
        key(new NamedFile(tls.place(), "keyFile", keyFile), chain[0].getPublicKey().getAlgorithm());
    // The store never leaves memory, so it needs no password.
    char[] none = new char[0];
    KeyStore store = emptyStore();
    store.setKeyEntry("client", key, none, chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, none);
    return factory.getKeyManagers();
  }

  private static Certificate[] certificates(NamedFile file) {
    try {
      Certificate[] found =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(file.read()))
              .toArray(Certificate[]::new);
      if (found.length > 0) {
        return found;
      }
    } catch (CertificateException e) {
      // The parser's complaint could quote a key that was named by mistake.
    }
    throw new BadInputException(file.name() + " must hold PEM certificates and nothing else");
  }

  private static PrivateKey key(NamedFile file, String algorithm) {
    Matcher pem = PKCS8_KEY.matcher(new String(file.read(), StandardCharsets.US_ASCII));
    if (!pem.find()) {
      throw new BadInputException(
          file.name()
              + " must hold an unencrypted PKCS#8 key; convert it with: openssl pkcs8 -topk8 -nocrypt -in OLD -out NEW");
    }
    try {
      return KeyFactory.getInstance(algorithm)
          .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadInputException(
          file.name() + " is not the " + algorithm + " key that certFile needs");
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }

  private record NamedFile(String place, String key, String path) {
    String name() {
      return place + ": " + key + " " + path;
    }

    byte[] read() {
      try (InputStream in = Files.newInputStream(Path.of(path))) {
        byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
        if (bytes.length > MAX_FILE_BYTES) {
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
}
