package org.safecharge.telemetry.security;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;

/** Sets up TLS from certificates and keys in PEM files. */
public final class Pem {
  private static final Pattern PKCS8_KEY =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]++)-----END");
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  /** A certificate, followed by any that signed it, and its key. */
  public record Identity(SecretFile certificate, SecretFile key) {}

  private Pem() {}

  /**
   * Builds a TLS context from PEM files.
   *
   * @param identity what this end shows to the other, if anything
   * @param trusted the certificates to trust; null trusts the JDK's own authorities
   */
  public static SSLContext context(@Nullable Identity identity, @Nullable SecretFile trusted) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          identity == null ? null : keyManagers(identity),
          trusted == null ? null : trustManagers(trusted),
          null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException("the TLS certificates cannot be used: " + e.getMessage(), e);
    }
  }

  public static List<Certificate> certificates(SecretFile file) {
    try {
      List<Certificate> found =
          List.copyOf(
              CertificateFactory.getInstance("X.509")
                  .generateCertificates(new ByteArrayInputStream(file.read())));
      if (!found.isEmpty()) {
        return found;
      }
    } catch (CertificateException e) {
      // The parser's complaint could quote a key that was named by mistake.
    }
    throw new BadInputException(file.name() + " must hold PEM certificates and nothing else");
  }

  /** The file's first certificate as PEM text, without anything else that the file holds. */
  public static String firstCertificate(SecretFile file) {
    try {
      byte[] encoded = certificates(file).get(0).getEncoded();
      return "-----BEGIN CERTIFICATE-----\n"
          + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(encoded)
          + "\n-----END CERTIFICATE-----\n";
    } catch (CertificateException e) {
      throw new BadInputException(file.name() + " holds a damaged certificate", e);
    }
  }

  private static TrustManager[] trustManagers(SecretFile trusted)
      throws GeneralSecurityException, IOException {
    KeyStore store = emptyStore();
    for (Certificate authority : certificates(trusted)) {
      store.setCertificateEntry("authority" + store.size(), authority);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager[] keyManagers(Identity identity)
      throws GeneralSecurityException, IOException {
    Certificate[] chain = certificates(identity.certificate()).toArray(Certificate[]::new);
    PrivateKey key = key(identity.key(), chain[0].getPublicKey());
    // The store never leaves memory, so it needs no password.
    char[] none = new char[0];
    KeyStore store = emptyStore();
    store.setKeyEntry("identity", key, none, chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, none);
    return factory.getKeyManagers();
  }

  private static PrivateKey key(SecretFile file, PublicKey certified) {
    Matcher pem = PKCS8_KEY.matcher(new String(file.read(), StandardCharsets.US_ASCII));
    if (!pem.find()) {
      throw new BadInputException(
          file.name()
              + " must hold an unencrypted PKCS#8 key; convert it with: openssl pkcs8 -topk8 -nocrypt -in OLD -out NEW");
    }
    try {
      PrivateKey key =
          KeyFactory.getInstance(certified.getAlgorithm())
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      requirePair(key, certified);
      return key;
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadInputException(
          file.name() + " is not the " + certified.getAlgorithm() + " key of the certificate");
    }
  }

  /** With the wrong key a server would start, and then fail every handshake without saying why. */
  private static void requirePair(PrivateKey key, PublicKey certified)
      throws GeneralSecurityException {
    String algorithm = SIGNATURES.get(certified.getAlgorithm());
    if (algorithm != null) {
      Signature signature = Signature.getInstance(algorithm);
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certified);
      if (!signature.verify(signed)) {
        throw new SignatureException("the keys are no pair");
      }
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
