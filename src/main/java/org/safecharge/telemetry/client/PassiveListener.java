package org.safecharge.telemetry.client;

import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.internal.Threads;
import org.safecharge.telemetry.decode.Topics;

/**
 * Subscribes to a bench's readings and publishes nothing. Unlike {@link Telemetry} it has no status
 * and no will, so it can listen beside a running daemon. It does not reconnect.
 */
public final class PassiveListener implements AutoCloseable {
  private static final int KEEP_ALIVE_SECONDS = 10;

  private final ScheduledExecutorService pings;
  private final Inbox inbox;
  private final Link link;

  private PassiveListener(ScheduledExecutorService pings, Inbox inbox, Link link) {
    this.pings = pings;
    this.inbox = inbox;
    this.link = link;
  }

  /** The listener gets readings and rejections only. */
  public static PassiveListener connect(
      String benchName, MqttSettings settings, String url, Telemetry.Listener listener)
      throws IOException {
    BrokerAccess access = BrokerAccess.of(settings, url);
    Topics topics = new Topics(benchName, settings);
    Inbox inbox = new Inbox(topics, listener);
    String clientId = "sccheck" + Topics.randomSuffix();
    Link.Spec spec =
        new Link.Spec(
            access, clientId, KEEP_ALIVE_SECONDS, null, topics.readings(), 1, inbox::onMain);
    ScheduledExecutorService pings =
        Executors.newSingleThreadScheduledExecutor(Threads.named("mqtt-ping"));
    try {
      return new PassiveListener(pings, inbox, Link.open(spec, pings, () -> {}));
    } catch (MqttException | IllegalArgumentException e) {
      pings.shutdownNow();
      throw access.explain(e);
    }
  }

  public long received() {
    return inbox.received();
  }

  public boolean isConnected() {
    return link.isUp();
  }

  @Override
  public void close() {
    link.disconnectCleanly();
    link.close();
    pings.shutdownNow();
  }
}
