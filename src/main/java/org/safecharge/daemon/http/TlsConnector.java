package org.safecharge.daemon.http;

import org.eclipse.jetty.server.DetectorConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.safecharge.telemetry.security.Pem;

/**
 * A port for HTTPS that also understands plain HTTP, so that a stop never depends on a certificate.
 * {@link RequestGuard} refuses the other plain requests.
 */
final class TlsConnector {
  private TlsConnector() {}

  static ServerConnector create(
      Server server, HttpConfiguration base, Pem.Identity identity, String host, int port) {
    SslContextFactory.Server tls = new SslContextFactory.Server();
    tls.setSslContext(Pem.context(identity, null));
    HttpConfiguration configuration = new HttpConfiguration(base);
    // The guard checks the Host header. Jetty would also want it in the certificate, even
    // 127.0.0.1.
    configuration.addCustomizer(new SecureRequestCustomizer(false));
    HttpConnectionFactory http = new HttpConnectionFactory(configuration);
    ServerConnector connector =
        new ServerConnector(
            server,
            new DetectorConnectionFactory(new SslConnectionFactory(tls, http.getProtocol())),
            http);
    connector.setHost(host);
    connector.setPort(port);
    return connector;
  }
}
