package org.safecharge.benchmark.live;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/**
 * Publishes at QoS 1 from the caller's thread. Paho publishes no faster than it subscribes, so with
 * it a benchmark would measure the publisher, and any two subscribers would look alike.
 */
final class LeanPublisher implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final int CONNECT = 0x10;
  private static final int CONNECTION_ACCEPTED = 0x20020000;
  private static final int PUBLISH_QOS_1 = 0x32;
  private static final int PUBACK_HEADER = 0x4002;
  private static final int PROTOCOL_3_1_1 = 4;
  private static final int CLEAN_SESSION = 2;
  private static final int MAX_ONE_BYTE_LENGTH = 127;

  private final int window;
  private final Socket socket = new Socket();
  private final DataInputStream in;
  private final DataOutputStream out;
  private long sent;
  private long acknowledged;

  /**
   * @param window the most messages that the broker has yet to acknowledge; Paho's default is 10
   */
  LeanPublisher(String brokerUrl, int window) throws IOException {
    this.window = window;
    URI url = URI.create(brokerUrl);
    try {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.connect(new InetSocketAddress(url.getHost(), url.getPort()), TIMEOUT_MILLIS);
      in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
      logIn("lean" + ProcessHandle.current().pid() + "p" + socket.getLocalPort());
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private void logIn(String clientId) throws IOException {
    writeHeader(CONNECT, 12 + clientId.length());
    out.writeUTF("MQTT");
    out.write(PROTOCOL_3_1_1);
    out.write(CLEAN_SESSION);
    out.writeShort(0); // No keep-alive.
    out.writeUTF(clientId);
    out.flush();
    if (in.readInt() != CONNECTION_ACCEPTED) {
      throw new IOException("the broker does not let in a client without a login");
    }
  }

  /** Buffers a short message in ASCII, first waiting for room in the window. */
  void queue(String topic, String payload) throws IOException {
    if (sent - acknowledged >= window) {
      awaitAcknowledged(sent - window / 2);
    }
    writeHeader(PUBLISH_QOS_1, 4 + topic.length() + payload.length());
    out.writeUTF(topic);
    out.writeShort((int) (sent++ % 0xFFFF) + 1);
    out.write(payload.getBytes(StandardCharsets.US_ASCII));
  }

  /** Sends it behind whatever is queued. Returns the monotonic time just before. */
  long sendNow(String topic, String payload) throws IOException {
    long startNanos = System.nanoTime();
    queue(topic, payload);
    out.flush();
    return startNanos;
  }

  void flush() throws IOException {
    out.flush();
  }

  void awaitAcknowledged() throws IOException {
    awaitAcknowledged(sent);
  }

  private void awaitAcknowledged(long count) throws IOException {
    out.flush();
    for (; acknowledged < count; acknowledged++) {
      if (in.readInt() >>> 16 != PUBACK_HEADER) {
        throw new IOException("the broker sent something other than an acknowledgement");
      }
    }
  }

  private void writeHeader(int type, int length) throws IOException {
    if (length > MAX_ONE_BYTE_LENGTH) {
      throw new IllegalArgumentException("a packet of " + length + " bytes is too long");
    }
    out.write(type);
    out.write(length);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
