package org.safecharge.telemetry.broker;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptorFactory;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.spi.core.remoting.Acceptor;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.security.Credentials;

/** The ports on which the embedded broker listens. */
final class Acceptors {
  /**
   * The broker's addresses once it listens.
   *
   * @param ownUrl for the daemon's own clients, always without TLS
   */
  record Bound(int port, String ownUrl) {}

  private final MqttSettings settings;
  private final InetAddress address;
  private final @Nullable SSLContext tls;

  /** Checks the address and reads the certificate, and opens nothing yet. */
  Acceptors(MqttSettings settings) throws IOException {
    this.settings = settings;
    MqttSettings.Listener listener = settings.listener();
    try {
      address = InetAddress.getByName(listener.host());
    } catch (UnknownHostException e) {
      throw new IOException("mqtt.host '" + listener.host() + "' is no known address", e);
    }
    if (!address.isLoopbackAddress() && settings.login() == null) {
      throw new BadInputException(
          "the embedded MQTT broker needs a login to listen on "
              + listener.host()
              + "; add mqtt.username and mqtt.passwordFile");
    }
    tls = listener.identity() == null ? null : Credentials.tlsContext(listener.identity());
  }

  Bound open(ActiveMQServer server) throws IOException {
    String host = address.getHostAddress();
    int port = listen(server, "port", host, settings.port(), tls);
    if (tls == null) {
      return new Bound(port, settings.withPort(port).localUrl());
    }
    Integer plainPort = settings.listener().plainPort();
    if (plainPort != null) {
      listen(server, "plainPort", host, plainPort, null);
    }
    // The certificate need not name this computer, and its expiry must not cut the interlock off.
    String loopback = MqttSettings.Listener.LOOPBACK.host();
    return new Bound(port, "tcp://" + loopback + ":" + listen(server, "own", loopback, 0, null));
  }

  /** Artemis only logs the failure of an acceptor in its configuration; one added later throws. */
  private static int listen(
      ActiveMQServer server, String name, String host, int port, @Nullable SSLContext tls)
      throws IOException {
    Map<String, Object> parameters =
        new HashMap<>(
            Map.of("host", host, "port", port, "protocols", "MQTT", "remotingThreads", 2));
    // Epoll and kqueue would unpack a native library into the temporary folder.
    parameters.putAll(Map.of("useEpoll", false, "useKQueue", false));
    if (tls != null) {
      // Naming a context stops Artemis from asking for a key store.
      parameters.putAll(
          Map.of("sslEnabled", true, "sslContext", name, GivenSslContextFactory.PARAMETER, tls));
    }
    try {
      Acceptor acceptor =
          server
              .getRemotingService()
              .createAcceptor(
                  new TransportConfiguration(
                      NettyAcceptorFactory.class.getName(), parameters, name));
      acceptor.start();
      return acceptor.getActualPort();
    } catch (Exception e) {
      throw new IOException(
          "the embedded MQTT broker cannot listen on "
              + host
              + ":"
              + port
              + ": "
              + explain(name, e),
          e);
    }
  }

  private static String explain(String portKey, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BindException) {
        return cause.getMessage()
            + ". Choose another mqtt."
            + portKey
            + " or mqtt.host, or set mqtt.url to use a broker that is already running";
      }
    }
    return failure.toString();
  }
}
