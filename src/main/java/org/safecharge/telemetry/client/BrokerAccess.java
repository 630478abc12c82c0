package org.safecharge.telemetry.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URL;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.security.Credentials;

/**
 * A broker's address and credentials. It is not a record, whose toString would show the password.
 */
final class BrokerAccess {
  private static final Pattern URL =
      Pattern.compile("(?i)(?:tcp|mqtt|(ssl|mqtts))://(\\[[\\w:.%]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");

  private static final int MAX_PORT = 65_535;
  private static final int MESSAGES_IN_FLIGHT = 1000;

  private final MqttSettings settings;
  private final String host;
  private final int port;
  private final @Nullable SSLSocketFactory tls;
  private final char @Nullable [] password;

  private BrokerAccess(MqttSettings settings, String host, int port, boolean encrypted) {
    this.settings = settings;
    this.host = host;
    this.port = port;
    tls = encrypted ? Credentials.tlsContext(settings.tls()).getSocketFactory() : null;
    MqttSettings.Login login = settings.login();
    password = login == null ? null : Credentials.password(login, System::getenv);
  }

  /** Reads the secrets that the settings name, and refuses any that are missing as bad input. */
  static BrokerAccess of(MqttSettings settings, String url) {
    Matcher parts = URL.matcher(url);
    String port = parts.matches() ? parts.group(3) : null;
    if (!parts.matches() || (port != null && Integer.parseInt(port) > MAX_PORT)) {
      throw new BadInputException(
          "a broker's address must be like tcp://host:1883 or ssl://host:8883, with no user or password");
    }
    boolean encrypted = parts.group(1) != null;
    // The embedded broker may have a plain port beside its encrypted one.
    if (settings.url() != null && settings.tls() != null && !encrypted) {
      throw new BadInputException(
          "the bench file asks for TLS, so the broker's address must start with ssl://");
    }
    int usualPort = encrypted ? MqttSettings.DEFAULT_TLS_PORT : MqttSettings.DEFAULT_PORT;
    return new BrokerAccess(
        settings, parts.group(2), port == null ? usualPort : Integer.parseInt(port), encrypted);
  }

  String url() {
    return (tls == null ? "tcp://" : "ssl://") + host + ":" + port;
  }

  /** Looked up afresh, as the broker may have moved. */
  InetSocketAddress address() {
    return new InetSocketAddress(host, port);
  }

  /** Adds TLS where the URL asks for it, and checks that the certificate names the host. */
  Socket secure(Socket tcp) throws IOException {
    if (tls == null) {
      return tcp;
    }
    SSLSocket socket = (SSLSocket) tls.createSocket(tcp, host, port, true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  MqttConnectOptions options() {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setMaxInflight(MESSAGES_IN_FLIGHT);
    MqttSettings.Login login = settings.login();
    if (login != null) {
      options.setUserName(login.username());
    }
    if (password != null) {
      options.setPassword(password);
    }
    return options;
  }

  IOException explain(Exception failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    String start = "cannot connect to the MQTT broker at " + url() + ": ";
    int code = failure instanceof MqttException mqtt ? mqtt.getReasonCode() : 0;
    if (code == MqttException.REASON_CODE_FAILED_AUTHENTICATION
        || code == MqttException.REASON_CODE_NOT_AUTHORIZED) {
      return new BrokerRefusedException(
          start
              + "it refuses the login; check mqtt.username, and the password that mqtt.passwordEnv or mqtt.passwordFile names",
          failure);
    }
    if (code == MqttException.REASON_CODE_SUBSCRIBE_FAILED) {
      return new BrokerRefusedException(
          start + "it refuses a subscription; let this user read the bench's topics", failure);
    }
    if (cause instanceof SSLException && !(cause.getCause() instanceof IOException)) {
      return new BrokerRefusedException(
          start
              + "TLS failed ("
              + cause.getMessage()
              + "); mqtt.caFile must hold the authority that signed the broker's certificate, that"
              + " certificate must name "
              + host
              + ", and a broker that wants a client certificate needs mqtt.certFile and mqtt.keyFile",
          failure);
    }
    String advice =
        settings.url() == null ? "" : "; check mqtt.url, and that the broker is running";
    return new IOException(start + cause.getMessage() + advice, failure);
  }
}
