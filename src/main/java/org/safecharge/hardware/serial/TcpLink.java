package org.safecharge.hardware.serial;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TCP connection to an instrument. Name look-ups and writes have no timeout of their own. */
public final class TcpLink implements SerialLink {
  private static final Logger LOG = LoggerFactory.getLogger(TcpLink.class);
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(2);
  private static final Duration WRITE_LIMIT = Duration.ofSeconds(1);
  private static final int BUFFER_BYTES = 4096;

  private final Socket socket = new Socket();
  private final BoundedCalls calls;

  private TcpLink(String host) {
    calls = new BoundedCalls("tcp " + host);
  }

  public static SerialLink open(String host, int port) throws IOException {
    TcpLink link = new TcpLink(host);
    try {
      return link.calls.call("connecting", CONNECT_LIMIT, () -> link.connect(host, port));
    } catch (IOException e) {
      link.close();
      String cause = e.getCause() instanceof TimeoutException ? "no answer" : e.getMessage();
      throw new IOException(
          "cannot connect ("
              + (e instanceof java.net.UnknownHostException ? "unknown host" : cause)
              + "); check host and port, and that no other program is connected to it",
          e);
    }
  }

  private TcpLink connect(String host, int port) throws IOException {
    socket.setTcpNoDelay(true);
    socket.connect(new InetSocketAddress(host, port));
    return this;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    calls.call(
        "writing",
        WRITE_LIMIT,
        () -> {
          socket.getOutputStream().write(bytes);
          return bytes.length;
        });
  }

  @Override
  public byte[] read(Duration timeout) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    socket.setSoTimeout((int) Math.max(1, timeout.toMillis()));
    try {
      int count = socket.getInputStream().read(buffer);
      if (count < 0) {
        throw new IOException("it closed the connection");
      }
      return Arrays.copyOf(buffer, count);
    } catch (SocketTimeoutException e) {
      return new byte[0];
    }
  }

  @Override
  public void discardInput() throws IOException {
    socket.getInputStream().skipNBytes(socket.getInputStream().available());
  }

  @Override
  public void close() {
    calls.shutDown();
    try {
      socket.close();
    } catch (IOException e) {
      LOG.warn("{} did not close cleanly: {}", socket, e.toString());
    }
  }
}
