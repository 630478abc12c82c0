package org.safecharge.telemetry.broker;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttVersion;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Holds back all of a client's bytes until they start with a CONNECT that has the right login, and
 * then leaves the pipeline. Artemis's own check would come too late: the {@link Inlet} shows meter
 * readings to the interlock before Artemis has seen the CONNECT in front of them.
 */
final class LoginGate extends ByteToMessageDecoder {
  private static final int MAX_CONNECT_BYTES = 16 << 10;
  private static final long TIMEOUT_SECONDS = 10;

  // CONNACK packets that say "not authorised".
  private static final byte[] REFUSAL_3 = {0x20, 2, 0, 5};
  private static final byte[] REFUSAL_5 = {0x20, 3, 0, (byte) 0x87, 0};

  private final Account account;

  /** Decodes a copy, because the broker needs the original bytes. */
  private final EmbeddedChannel decoder =
      new EmbeddedChannel(new MqttDecoder(MAX_CONNECT_BYTES, MAX_CONNECT_BYTES));

  private int copiedBytes;
  private boolean refused;
  private @Nullable Future<?> timeout;

  LoginGate(Account account) {
    this.account = account;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
  public void handlerAdded(ChannelHandlerContext context) {
    Runnable close = context::close;
    timeout = context.executor().schedule(close, TIMEOUT_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (!refused) {
      int available = Math.min(in.readableBytes(), MAX_CONNECT_BYTES);
      decoder.writeInbound(in.copy(in.readerIndex() + copiedBytes, available - copiedBytes));
      copiedBytes = available;
      Object first = decoder.inboundMessages().peek();
      if (first instanceof MqttConnectMessage connect && account.accepts(connect.payload())) {
        // Removing a decoder passes on the bytes that it has not consumed.
        context.pipeline().remove(this);
        return;
      }
      if (first == null && available < MAX_CONNECT_BYTES) {
        return;
      }
      refuse(context, first);
    }
    in.skipBytes(in.readableBytes());
  }

  /** The last bytes of a client that hangs up before it has logged in go nowhere. */
  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    refused = true;
    in.skipBytes(in.readableBytes());
  }

  private void refuse(ChannelHandlerContext context, @Nullable Object first) {
    refused = true;
    account.noteRefusal(context.channel().remoteAddress());
    boolean isVersion5 =
        first instanceof MqttConnectMessage connect
            && connect.variableHeader().version() == MqttVersion.MQTT_5.protocolLevel();
    var unused =
        context
            .writeAndFlush(Unpooled.copiedBuffer(isVersion5 ? REFUSAL_5 : REFUSAL_3))
            .addListener(ChannelFutureListener.CLOSE);
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    if (timeout != null) {
      timeout.cancel(false);
    }
    decoder.finishAndReleaseAll();
  }
}
