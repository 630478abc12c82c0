package org.safecharge.daemon.intake;

import java.io.IOException;
import java.net.PasswordAuthentication;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.broker.EmbeddedBroker;
import org.safecharge.telemetry.broker.MeterTap;
import org.safecharge.telemetry.security.Credentials;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bench's MQTT broker: the outside one that its file names, or else the embedded one. */
public final class Broker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Broker.class);

  private final MqttSettings settings;
  private final @Nullable EmbeddedBroker embedded;
  private final @Nullable Exception failure;

  private Broker(
      MqttSettings settings, @Nullable EmbeddedBroker embedded, @Nullable Exception failure) {
    this.settings = settings;
    this.embedded = embedded;
    this.failure = failure;
  }

  /** A failure is kept for {@link #requireStarted}, so that devices are still switched off. */
  public static Broker start(MqttSettings settings, boolean anyPortWillDo) {
    if (settings.url() != null) {
      return new Broker(settings, null, null);
    }
    try {
      EmbeddedBroker embedded = EmbeddedBroker.start(settings);
      return new Broker(settings.withPort(embedded.port()), embedded, null);
    } catch (IOException | BadInputException e) {
      if (anyPortWillDo && e instanceof IOException) {
        LOG.warn("The simulation uses a free port for MQTT instead: {}", e.getMessage());
        return start(settings.withPort(0), false);
      }
      return new Broker(settings, null, e);
    }
  }

  /** For the daemon's own clients. */
  public String url() {
    return embedded == null ? settings.localUrl() : embedded.url();
  }

  /** For other programs on this computer. */
  public String publicUrl() {
    return settings.localUrl();
  }

  /** What a client must log in with, if anything. */
  public @Nullable PasswordAuthentication login() {
    MqttSettings.Login login = settings.login();
    char[] password = login == null ? null : Credentials.password(login, System::getenv);
    return login == null || password == null
        ? null
        : new PasswordAuthentication(login.username(), password);
  }

  /** An outside broker cannot be tapped. */
  public void tap(MeterTap tap) {
    if (embedded != null) {
      embedded.tap(tap);
    }
  }

  public void awaitRouted(Duration timeLimit) throws InterruptedException {
    if (embedded != null) {
      embedded.awaitRouted(timeLimit);
    }
  }

  public void requireStarted() throws IOException {
    if (failure instanceof IOException cannotListen) {
      throw cannotListen;
    }
    if (failure instanceof BadInputException badInput) {
      throw badInput;
    }
  }

  @Override
  public void close() {
    if (embedded != null) {
      embedded.close();
    }
  }
}
