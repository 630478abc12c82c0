package org.safecharge.telemetry.client;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import jdk.net.ExtendedSocketOptions;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;

/**
 * The socket under one Paho client. Paho's own leaves Nagle's algorithm on, which can hold a small
 * packet for 40 ms, takes packets of any size, and cannot discard unsent data.
 */
final class MqttSocket implements NetworkModule {
  private static final int CONNECT_MILLIS = 5000;

  /** Paho's receiver checks between reads whether it should stop. */
  private static final int READ_MILLIS = 1000;

  private final BrokerAccess access;
  private final Socket tcp = new Socket();
  private InputStream input = InputStream.nullInputStream();
  private OutputStream output = OutputStream.nullOutputStream();

  MqttSocket(BrokerAccess access) {
    this.access = access;
  }

  @Override
  public void start() throws IOException {
    tcp.setTcpNoDelay(true);
    tcp.connect(access.address(), CONNECT_MILLIS);
    tcp.setSoTimeout(CONNECT_MILLIS);
    Socket socket = access.secure(tcp);
    socket.setSoTimeout(READ_MILLIS);
    input = new TrimmedInput(socket.getInputStream());
    output = socket.getOutputStream();
  }

  @Override
  public InputStream getInputStream() {
    return input;
  }

  @Override
  public OutputStream getOutputStream() {
    return output;
  }

  /** Closes the TCP socket itself, since closing TLS could block on a frozen broker. */
  @Override
  public void stop() throws IOException {
    tcp.close();
  }

  /** A plain close would go on sending, for minutes, whatever the peer has not acknowledged. */
  void reset() {
    try (tcp) {
      tcp.setSoLinger(true, 0);
    } catch (IOException e) {
      // It has closed already.
    }
  }

  /** Does nothing where the operating system has no such option. */
  void acknowledgeNow() {
    try {
      if (tcp.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK)) {
        tcp.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
      }
    } catch (IOException e) {
      // It has closed already.
    }
  }

  @Override
  public String getServerURI() {
    return access.url();
  }
}
