package org.safecharge.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which broker carries the readings, and how. It holds no secret, only where to find one.
 *
 * @param url of an outside broker; without one, the embedded broker runs
 * @param port of the embedded broker; 0 picks a free one
 * @param login what clients send, and what the embedded broker demands of them
 * @param tls how clients check the broker, and what they show it
 */
public record MqttSettings(
    @Nullable String url,
    int port,
    @Nullable Login login,
    @Nullable Tls tls,
    List<Mapping> mappings,
    Listener listener) {
  public static final int DEFAULT_PORT = 1883;
  public static final int DEFAULT_TLS_PORT = 8883;

  /**
   * Where and how the embedded broker listens.
   *
   * @param identity its certificate and key, with which its port speaks TLS alone
   * @param plainPort a second port beside that one, for devices that have no TLS
   */
  public record Listener(String host, @Nullable Tls identity, @Nullable Integer plainPort) {
    public static final Listener LOOPBACK = new Listener("127.0.0.1", null, null);

    /** Judged from the text alone, so a name that merely resolves to loopback does not count. */
    public boolean isLoopback() {
      return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|::1");
    }

    /** The host for a URL by which a program on the same computer reaches the broker. */
    public String localHost() {
      if (host.matches("[0.:]+")) {
        return LOOPBACK.host;
      }
      return host.contains(":") ? "[" + host + "]" : host;
    }
  }

  /**
   * A user of the broker, whose password is in an environment variable or a file, if it has one.
   *
   * @param place where this is declared, for messages
   */
  public record Login(
      String username, @Nullable String passwordEnv, @Nullable String passwordFile, String place) {}

  /**
   * Paths of PEM files.
   *
   * @param caFile the authorities to trust in place of the JDK's own
   * @param place where this is declared, for messages
   */
  public record Tls(
      @Nullable String caFile, @Nullable String certFile, @Nullable String keyFile, String place) {}

  /**
   * Where one node's or meter's readings are in somebody else's messages. Fields are JSON Pointers.
   *
   * @param field of the value; without one, the payload is a bare number or has a {@code value}
   * @param scale multiplies the value before its unit is converted
   * @param unit stands in where a message has no {@code unitField}
   * @param when the text that these fields must have for a message to be this source's
   */
  public record Mapping(
      String topic,
      Reading.Kind kind,
      String sourceId,
      @Nullable String field,
      double scale,
      @Nullable String unit,
      @Nullable String unitField,
      @Nullable String seqField,
      @Nullable String timeField,
      Map<String, String> when) {
    public Mapping {
      when = Map.copyOf(when);
    }
  }

  public MqttSettings {
    mappings = List.copyOf(mappings);
  }

  /** With the embedded broker, if it is used, on loopback and without TLS. */
  public MqttSettings(
      @Nullable String url,
      int port,
      @Nullable Login login,
      @Nullable Tls tls,
      List<Mapping> mappings) {
    this(url, port, login, tls, mappings, Listener.LOOPBACK);
  }

  /** The broker's address for another program on the daemon's computer. */
  public String localUrl() {
    return url != null
        ? url
        : (listener.identity() == null ? "tcp://" : "ssl://") + listener.localHost() + ":" + port;
  }

  public MqttSettings withPort(int newPort) {
    return new MqttSettings(url, newPort, login, tls, mappings, listener);
  }

  public static MqttSettings embedded(int port) {
    return new MqttSettings(null, port, null, null, List.of());
  }

  public static MqttSettings outside(String url) {
    return new MqttSettings(url, 0, null, null, List.of());
  }
}
