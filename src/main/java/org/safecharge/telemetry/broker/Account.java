package org.safecharge.telemetry.broker;

import io.netty.handler.codec.mqtt.MqttConnectPayload;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.concurrent.atomic.AtomicLong;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.security.Credentials;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one login that the embedded broker accepts. A record's toString would show the password. */
final class Account {
  private static final Logger LOG = LoggerFactory.getLogger(Account.class);

  private final String username;
  private final byte[] password;
  private final AtomicLong refusals = new AtomicLong();

  Account(MqttSettings.Login login) {
    char[] secret = Credentials.password(login, System::getenv);
    if (secret == null) {
      throw new BadInputException(login.place() + ": the embedded broker's login needs a password");
    }
    username = login.username();
    password = new String(secret).getBytes(StandardCharsets.UTF_8);
  }

  boolean accepts(MqttConnectPayload offered) {
    boolean passwordMatches = MessageDigest.isEqual(offered.passwordInBytes(), password);
    return passwordMatches && username.equals(offered.userName());
  }

  /** Logs the 1st, 2nd, 4th and so on, because a plug with the wrong password never gives up. */
  void noteRefusal(SocketAddress client) {
    long count = refusals.incrementAndGet();
    if (Long.bitCount(count) == 1) {
      LOG.warn(
          "The MQTT broker refused {}: wrong or missing login ({} refused so far)", client, count);
    }
  }
}
