package org.safecharge.telemetry.security;

import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;

/**
 * Loads the password, certificates and key that a bench file names. No error quotes any of them.
 */
public final class Credentials {
  private static final int MAX_PASSWORD_BYTES = 65_535;

  private Credentials() {}

  public static char @Nullable [] password(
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
    SecretFile source = new SecretFile(login.place() + ": passwordFile", file);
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

  public static SSLContext tlsContext(MqttSettings.@Nullable Tls tls) {
    if (tls == null) {
      return Pem.context(null, null);
    }
    String caFile = tls.caFile();
    String certFile = tls.certFile();
    String keyFile = tls.keyFile();
    return Pem.context(
        certFile == null || keyFile == null
            ? null
            : new Pem.Identity(
                new SecretFile(tls.place() + ": certFile", certFile),
                new SecretFile(tls.place() + ": keyFile", keyFile)),
        caFile == null ? null : new SecretFile(tls.place() + ": caFile", caFile));
  }
}
