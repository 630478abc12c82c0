package org.safecharge.telemetry.client;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.model.internal.Threads;
import org.safecharge.telemetry.decode.Topics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The daemon's side of MQTT, on two connections. The main one carries every reading and may fall
 * behind. The urgent one carries the meters again and the status; as it never waits for the disk,
 * it has the short keep-alive that detects a dead broker.
 *
 * <p>Both use clean sessions, since readings kept through an outage would arrive looking fresh.
 */
public final class Telemetry implements AutoCloseable {
  /** Calls come from several threads. */
  public interface Listener {
    /**
     * A meter reading, ahead of any queue. Must not block. It also reaches {@link #onReading},
     * unless it was salvaged from a rejected message; then it is marked late.
     */
    void onUrgentReading(Reading r);

    /** Every usable message, once and in order. May block briefly. */
    void onReading(Reading r);

    void onRejected(String topic, String reason);

    /**
     * A meter's message held no reading. In order with {@link #onUrgentReading}. Must not block.
     */
    void onUnusableMeter(String meterId, String reason);

    /** A sender's fault that does not cost its readings. Once for each sender. */
    void onWarning(String warning);

    /** Each change, starting with true before {@link Telemetry#connect} returns. Must not block. */
    void onConnection(boolean up);
  }

  private static final Logger LOG = LoggerFactory.getLogger(Telemetry.class);
  private static final String OFFLINE = "{\"state\":\"offline\"}";

  /** A frozen broker is noticed within twice this. */
  private static final int URGENT_KEEP_ALIVE_SECONDS = 3;

  /** Long, because the answer to a ping queues behind the samples. */
  private static final int MAIN_KEEP_ALIVE_SECONDS = 120;

  private static final long RETRY_MILLIS = 250;
  private static final long CLOSE_WAIT_MILLIS = 4000;

  private record MainLink(Link link, BacklogGauge backlog) {}

  private final Topics topics;
  private final Inbox inbox;
  private final BrokerAccess access;
  private final String mainId;
  private final Link.Spec urgentSpec;
  private final ScheduledExecutorService pings =
      Executors.newSingleThreadScheduledExecutor(Threads.named("mqtt-ping"));
  private final Thread reconnectThread =
      Threads.named("mqtt-reconnectThread").newThread(this::keepConnected);
  private final Semaphore wakeUp = new Semaphore(0);
  private final Object connectionStateLock = new Object();

  private volatile @Nullable MainLink main;
  private volatile @Nullable Link urgent;
  private volatile @Nullable String status;
  private volatile boolean reportedUp;
  private volatile boolean closed;
  private @Nullable String publishedStatus;

  private Telemetry(Topics topics, BrokerAccess access, int keepAliveSeconds, Listener listener) {
    this.topics = topics;
    this.access = access;
    inbox = new Inbox(topics, listener);
    // 23 letters and digits are all that MQTT 3.1.1 obliges a broker to accept.
    String id = Topics.CLIENT_ID_PREFIX + Topics.randomSuffix();
    mainId = id + "m";
    Link.Will will = new Link.Will(topics.status(), OFFLINE);
    urgentSpec =
        new Link.Spec(
            access, id + "u", keepAliveSeconds, will, topics.meterReadings(), 0, inbox::onUrgent);
  }

  /** Returns once both connections are subscribed. From then on it reconnects by itself. */
  public static Telemetry connect(
      String benchName, MqttSettings settings, String brokerUrl, Listener listener)
      throws IOException {
    return connect(benchName, settings, brokerUrl, listener, URGENT_KEEP_ALIVE_SECONDS);
  }

  static Telemetry connect(
      String benchName,
      MqttSettings settings,
      String brokerUrl,
      Listener listener,
      int keepAliveSeconds)
      throws IOException {
    BrokerAccess access = BrokerAccess.of(settings, brokerUrl);
    Telemetry telemetry =
        new Telemetry(new Topics(benchName, settings), access, keepAliveSeconds, listener);
    try {
      telemetry.openMissingLinks();
    } catch (MqttException | IllegalArgumentException e) {
      telemetry.closed = true;
      telemetry.disconnect();
      throw access.explain(e);
    }
    telemetry.reconnectThread.start();
    return telemetry;
  }

  public boolean isConnected() {
    return reportedUp && !closed;
  }

  /** Never blocks. When calls outrun the broker, only the newest status is sent. */
  public void publishStatus(String json) {
    status = json;
    wakeUp.release();
  }

  /**
   * Messages on the main connection that the listener has finished with, rejected ones included.
   */
  public long received() {
    return inbox.received();
  }

  /**
   * Waits until all that the broker had accepted before this call has been through the listener, so
   * that no reading that arrives afterwards can have been queued before it. With no backlog it
   * costs one round trip. The listener itself must not call it.
   *
   * @return false if the time ran out or the connection is down
   */
  public boolean awaitBacklog(Duration timeLimit) throws InterruptedException {
    MainLink current = main;
    return current != null && current.backlog().await(current.link(), timeLimit);
  }

  @Override
  public void close() {
    closed = true;
    wakeUp.release();
    try {
      reconnectThread.join(CLOSE_WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void keepConnected() {
    try {
      while (!closed) {
        try {
          openMissingLinks();
        } catch (MqttException | RuntimeException e) {
          LOG.debug("The MQTT broker is still away: {}", e.toString());
        }
        sendStatus();
        if (wakeUp.tryAcquire(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
          wakeUp.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      reportConnectionState();
    } finally {
      disconnect();
    }
  }

  private void openMissingLinks() throws MqttException {
    reportConnectionState();
    if (!isUp(urgent)) {
      discard(urgent);
      urgent = null;
      urgent = Link.open(urgentSpec, pings, this::reportConnectionState);
      publishedStatus = null;
      Link existingMain = mainLink();
      if (existingMain != null) {
        existingMain.probe();
      }
    }
    if (!isUp(mainLink())) {
      discard(mainLink());
      main = null;
      main = openMain();
    }
    reportConnectionState();
  }

  /** Falls back to no markers if the broker refuses their subscription, or disconnects on one. */
  private MainLink openMain() throws MqttException {
    try {
      MainLink opened = openMain(topics.readingsAndMarkers());
      if (opened.backlog().toleratesMarkers(opened.link())) {
        return opened;
      }
      opened.link().close();
    } catch (MqttException e) {
      LOG.debug("The MQTT broker may not allow markers: {}", e.toString());
    }
    return openMain(topics.readings());
  }

  private MainLink openMain(List<String> filters) throws MqttException {
    BacklogGauge backlog = new BacklogGauge(topics.marker(mainId), inbox::onMain);
    Link.Spec spec =
        new Link.Spec(
            access, mainId, MAIN_KEEP_ALIVE_SECONDS, null, filters, 1, backlog::onMessage);
    return new MainLink(Link.open(spec, pings, this::reportConnectionState), backlog);
  }

  private @Nullable Link mainLink() {
    MainLink current = main;
    return current == null ? null : current.link();
  }

  private void sendStatus() {
    String newest = status;
    Link link = urgent;
    if (newest != null && link != null && !newest.equals(publishedStatus)) {
      boolean arrived =
          link.publishRetained(topics.status(), newest.getBytes(StandardCharsets.UTF_8));
      publishedStatus = arrived ? newest : null;
    }
  }

  private void reportConnectionState() {
    synchronized (connectionStateLock) {
      boolean up = isUp(urgent) && isUp(mainLink());
      if (up != reportedUp && !closed) {
        reportedUp = up;
        inbox.onConnection(up);
      }
    }
  }

  private void disconnect() {
    Link withWill = urgent;
    // If the broker does not take the status, dropping the socket makes it publish the will.
    if (withWill != null
        && withWill.publishRetained(topics.status(), OFFLINE.getBytes(StandardCharsets.UTF_8))) {
      withWill.disconnectCleanly();
    }
    discard(withWill);
    discard(mainLink());
    pings.shutdownNow();
  }

  private static boolean isUp(@Nullable Link link) {
    return link != null && link.isUp();
  }

  private static void discard(@Nullable Link link) {
    if (link != null) {
      link.close();
    }
  }
}
