package org.safecharge.telemetry.broker;

import java.util.Map;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextConfig;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextFactory;

/**
 * Hands Artemis the {@link SSLContext} that stands in an acceptor's parameters. By itself Artemis
 * reads only key stores on disk, or PEM through a further library. It finds this class as a
 * service.
 */
public final class GivenSslContextFactory implements SSLContextFactory {
  static final String PARAMETER = "givenSslContext";

  @Override
  public SSLContext getSSLContext(SSLContextConfig config, Map<String, Object> parameters) {
    return (SSLContext) Objects.requireNonNull(parameters.get(PARAMETER));
  }

  /** Above those of Artemis's own factories. */
  @Override
  public int getPriority() {
    return 100;
  }
}
