package org.safecharge.telemetry.broker;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.mqtt.MqttDecoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConnectionPlugin;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.jspecify.annotations.Nullable;

/**
 * Puts an {@link Inlet} before the embedded broker's decoder on every connection, and a {@link
 * LoginGate} before that if the broker has a login.
 */
final class Inlets implements ActiveMQServerConnectionPlugin {
  private static final long POLL_INTERVAL_MILLIS = 5;

  private final Map<Object, Inlet> byConnectionId = new ConcurrentHashMap<>();
  private volatile Optional<MeterTap> tap = Optional.empty();

  private final @Nullable Account account;

  Inlets(@Nullable Account account) {
    this.account = account;
  }

  void tap(MeterTap newTap) {
    tap = Optional.of(newTap);
  }

  Optional<Inlet> of(RemotingConnection connection) {
    return Optional.ofNullable(byConnectionId.get(connection.getID()));
  }

  void awaitCaughtUp(Duration timeLimit) throws InterruptedException {
    List<BooleanSupplier> caughtUp =
        byConnectionId.values().stream().map(Inlet::routedCheck).toList();
    long deadlineNanos = System.nanoTime() + timeLimit.toNanos();
    while (!caughtUp.stream().allMatch(BooleanSupplier::getAsBoolean)
        && System.nanoTime() - deadlineNanos < 0) {
      Thread.sleep(POLL_INTERVAL_MILLIS);
    }
  }

  /** Artemis calls this before its decoder has seen the connection's first byte. */
  @Override
  public void afterCreateConnection(RemotingConnection connection) {
    if (connection.getTransportConnection() instanceof NettyConnection netty) {
      Channel channel = netty.getChannel();
      channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
      Inlet inlet = new Inlet(channel, new TapQueue(() -> tap));
      ChannelPipeline pipeline = channel.pipeline();
      pipeline.addBefore(pipeline.context(MqttDecoder.class).name(), "inlet", inlet);
      if (account != null) {
        pipeline.addBefore("inlet", "login", new LoginGate(account));
      }
      Object id = connection.getID();
      byConnectionId.put(id, inlet);
      var unused = channel.closeFuture().addListener(closed -> byConnectionId.remove(id));
    }
  }
}
