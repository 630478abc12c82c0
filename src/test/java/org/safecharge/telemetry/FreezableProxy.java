package org.safecharge.telemetry;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.safecharge.model.internal.Threads;

/** Stands before a broker on loopback, and can stop passing bytes while the sockets stay open. */
public final class FreezableProxy implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("proxy"));
  private volatile CountDownLatch thawed = new CountDownLatch(0);

  private volatile Optional<String> forbidden = Optional.empty();

  public FreezableProxy(int brokerPort) throws IOException {
    threads.execute(() -> accept(brokerPort));
  }

  public String url() {
    return "tcp://127.0.0.1:" + server.getLocalPort();
  }

  public void freeze() {
    thawed = new CountDownLatch(1);
  }

  /** Ends any connection that carries this text, as some brokers do for a forbidden topic. */
  void hangUpOn(String text) {
    forbidden = Optional.of(text);
  }

  public void thaw() {
    thawed.countDown();
  }

  private void accept(int brokerPort) {
    try {
      while (!server.isClosed()) {
        Socket client = server.accept();
        Socket broker = new Socket(server.getInetAddress(), brokerPort);
        threads.execute(() -> pump(client, broker));
        threads.execute(() -> pump(broker, client));
      }
    } catch (IOException e) {
      // The proxy or its broker has closed.
    }
  }

  private void pump(Socket from, Socket to) {
    byte[] buffer = new byte[8192];
    try (from;
        to) {
      for (int n = 0; n >= 0; n = from.getInputStream().read(buffer)) {
        thawed.await();
        if (forbidden.isPresent()
            && new String(buffer, 0, n, StandardCharsets.ISO_8859_1).contains(forbidden.get())) {
          return;
        }
        to.getOutputStream().write(buffer, 0, n);
      }
    } catch (IOException | InterruptedException e) {
      // Either end has closed, and now the other is closed too.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }
}
