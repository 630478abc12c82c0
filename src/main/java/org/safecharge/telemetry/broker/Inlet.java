package org.safecharge.telemetry.broker;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.buffer.UnpooledHeapByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.telemetry.decode.PacketTrimmer;

/**
 * A Netty handler between one client's socket and Artemis's MQTT decoder. With its helpers it does
 * three things that neither Artemis nor Netty can be configured to do.
 *
 * <ul>
 *   <li>It shows meter messages to the {@link MeterTap} as soon as they are read, through {@link
 *       PacketScanner} and {@link TapQueue}. An Artemis interceptor runs only when a message's turn
 *       comes, which is after the whole burst that the same client sent before it.
 *   <li>It passes the broker a few chunks at a time, and none while {@link BackPressure} holds the
 *       client back. Artemis queues all that it decodes without limit, and its flow control uses
 *       credits, which MQTT 3.1.1 does not have.
 *   <li>It shortens oversized packets with {@link PacketTrimmer}. Netty's decoder can only fail on
 *       them, which disconnects the sender, and the message is then not counted as rejected.
 * </ul>
 *
 * <p>Netty calls it on one thread. Artemis releases the chunks on another.
 */
final class Inlet extends SimpleChannelInboundHandler<ByteBuf> {
  /** Past this the socket is not read. It holds 20,000 messages of 200 bytes. */
  private static final long MAX_WAITING_BYTES = 4 << 20;

  private static final int CHUNK_BYTES = 8 << 10;
  private static final long MAX_BYTES_IN_BROKER = 4L * CHUNK_BYTES;
  private static final long BURST_PAUSE_MILLIS = 2;

  private final Channel channel;
  private final PacketTrimmer trimmer = new PacketTrimmer();
  private final TapQueue tap;
  private final PacketScanner scanner;
  private final Queue<byte[]> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicLong readBytes = new AtomicLong();
  private final AtomicLong routedBytes = new AtomicLong();
  private long passedBytes;
  private long bytesInThisRead;
  private @Nullable Future<?> pause;
  private byte[] partialPacket = {};
  private boolean broken;
  private volatile boolean ended;
  private volatile boolean held;

  Inlet(Channel channel, TapQueue tap) {
    this.channel = channel;
    this.tap = tap;
    this.scanner = new PacketScanner(tap::offer);
  }

  /** Passes the broker nothing until {@link #release}. The tap is fed until the buffer is full. */
  void hold() {
    held = true;
  }

  void release() {
    held = false;
    wake();
  }

  /** Returns a check for whether the broker has routed everything read up to now. */
  BooleanSupplier routedCheck() {
    long taken = readBytes.get();
    return () -> routedBytes.get() >= taken || !channel.isOpen();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf in) {
    if (broken) {
      return;
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(
                partialPacket.length + in.readableBytes() + PacketTrimmer.MAX_HEADER_LENGTH)
            .put(partialPacket);
    try {
      trimmer.trim(in.nioBuffer(), bytes);
    } catch (IOException e) {
      broken = true;
      ended = true;
    }
    take(bytes.flip());
    bytesInThisRead += bytes.limit();
    readIfRoom();
  }

  /** Delays routing while a burst is still arriving, to leave the processor to the tap. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    boolean isBurst = bytesInThisRead >= CHUNK_BYTES && channel.config().isAutoRead();
    bytesInThisRead = 0;
    feedTap(isBurst ? BURST_PAUSE_MILLIS : 0);
  }

  /** Scheduling the next turn, even with no delay, lets the socket be read in between. */
  private void feedTap(long pauseMillis) {
    if (pause != null) {
      pause.cancel(false);
    }
    pause =
        tap.drainBatch() && pauseMillis == 0
            ? null
            : channel.eventLoop().schedule(() -> feedTap(0), pauseMillis, TimeUnit.MILLISECONDS);
    pass();
  }

  /** A client may hang up straight after its last message, which is still waiting here. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      ended = true;
      pass();
    } else {
      context.fireUserEventTriggered(event);
    }
  }

  private void take(ByteBuffer bytes) {
    int start = 0;
    for (boolean more = true; more; ) {
      more = scanner.skipPacket(bytes);
      int size = bytes.position() - start;
      if (size >= CHUNK_BYTES || (!more && size > 0)) {
        waiting.add(copy(bytes, start, size));
        readBytes.addAndGet(size);
        start = bytes.position();
      }
    }
    partialPacket = copy(bytes, start, bytes.remaining());
  }

  private static byte[] copy(ByteBuffer bytes, int start, int size) {
    byte[] copy = new byte[size];
    bytes.get(start, copy);
    return copy;
  }

  private void pass() {
    ChannelHandlerContext context = channel.pipeline().context(this);
    if (context == null || !channel.isOpen()) {
      return;
    }
    while (!held
        && pause == null
        && !waiting.isEmpty()
        && passedBytes - routedBytes.get() < MAX_BYTES_IN_BROKER) {
      byte[] packets = waiting.remove();
      passedBytes += packets.length;
      context.fireChannelRead(new Chunk(packets));
    }
    readIfRoom();
    if (ended && routedBytes.get() == readBytes.get()) {
      var unused = context.close();
    }
  }

  private void readIfRoom() {
    channel.config().setAutoRead(!ended && readBytes.get() - passedBytes < MAX_WAITING_BYTES);
  }

  private void wake() {
    try {
      channel.eventLoop().execute(this::pass);
    } catch (RejectedExecutionException e) {
      // The broker has stopped.
    }
  }

  /**
   * Whole packets. Each decoded message holds a slice, so the last release means all are routed.
   */
  private final class Chunk extends UnpooledHeapByteBuf {
    private final int size;

    Chunk(byte[] packets) {
      super(UnpooledByteBufAllocator.DEFAULT, packets, packets.length);
      size = packets.length;
    }

    @Override
    protected void deallocate() {
      super.deallocate();
      routedBytes.addAndGet(size);
      if (ended || !waiting.isEmpty()) {
        wake();
      }
    }
  }
}
