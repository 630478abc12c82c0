package org.safecharge.files.bench;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Value;
import org.safecharge.model.MqttSettings;

/**
 * Reads the {@code mqtt} section of a bench file. No message quotes a value that could be a
 * password.
 */
final class MqttReader {
  private static final int MAX_PORT = 65_535;
  private static final Map<String, String> MQTT_SCHEMES =
      Map.of("tcp", "tcp", "mqtt", "tcp", "ssl", "ssl", "mqtts", "ssl");
  private static final List<String> LISTENER_KEYS = List.of("port", "host", "plainPort");
  private static final List<String> LOGIN_KEYS = List.of("username", "passwordEnv", "passwordFile");
  private static final List<String> TLS_KEYS = List.of("caFile", "certFile", "keyFile");
  private static final List<String> KEYS =
      Stream.of(LISTENER_KEYS, List.of("url", "map"), LOGIN_KEYS, TLS_KEYS)
          .flatMap(List::stream)
          .toList();

  /** Also a key that has swallowed its value, for want of a space after the colon. */
  private static final Pattern INLINE_SECRET =
      Pattern.compile("(?is)(x-)?(password|passwd|pass|pwd|secret|token)([:=\\s].*)?");

  private MqttReader() {}

  /** Also refuses a mapping to a node or meter that the bench does not have. */
  static MqttSettings read(Value section, Fields bench) {
    MqttSettings settings = read(section);
    MappingReader.requireKnownSources(section.fields("mqtt", KEYS), bench);
    return settings;
  }

  static MqttSettings read(Value section) {
    refuseInlineSecrets(section);
    Fields fields = section.fields("mqtt", KEYS);
    List<MqttSettings.Mapping> mappings = MappingReader.read(fields);
    Optional<String> url = fields.optional("url").map(MqttReader::brokerUrl);
    return url.isPresent() ? outside(url.get(), fields, mappings) : embedded(fields, mappings);
  }

  private static MqttSettings outside(
      String url, Fields fields, List<MqttSettings.Mapping> mappings) {
    Optional<Value> misplaced = firstOf(fields, LISTENER_KEYS);
    if (misplaced.isPresent()) {
      throw misplaced
          .get()
          .error(
              "mqtt takes "
                  + misplaced.get().name()
                  + ", for the embedded broker, or url, for an outside one, but not both");
    }
    if (!url.startsWith("ssl:")) {
      refuse(fields, TLS_KEYS, "needs a url with TLS, like ssl://host:8883");
    }
    return new MqttSettings(url, 0, login(fields), tls(fields), mappings);
  }

  private static MqttSettings embedded(Fields fields, List<MqttSettings.Mapping> mappings) {
    MqttSettings.Login login = login(fields);
    if (login != null && login.passwordEnv() == null && login.passwordFile() == null) {
      throw fields
          .required("username")
          .error("the embedded broker's username needs passwordFile or passwordEnv");
    }
    MqttSettings.Tls given = tls(fields);
    MqttSettings.Tls identity = null;
    MqttSettings.Tls trust = null;
    if (given != null && given.certFile() != null) {
      identity = new MqttSettings.Tls(null, given.certFile(), given.keyFile(), given.place());
      // Without an authority, a gateway trusts the broker's own certificate.
      trust =
          new MqttSettings.Tls(
              Objects.requireNonNullElse(given.caFile(), given.certFile()),
              null,
              null,
              given.place());
    } else {
      refuse(
          fields,
          List.of("caFile", "plainPort"),
          "needs TLS: give the embedded broker certFile and keyFile");
    }
    int port =
        fields
            .optional("port")
            .map(value -> value.whole(0, MAX_PORT))
            .orElse(identity == null ? MqttSettings.DEFAULT_PORT : MqttSettings.DEFAULT_TLS_PORT);
    Integer plainPort =
        fields.optional("plainPort").map(value -> value.whole(1, MAX_PORT)).orElse(null);
    if (plainPort != null && plainPort == port) {
      throw fields.required("plainPort").error("plainPort must differ from port, which speaks TLS");
    }
    String host =
        fields.optional("host").map(MqttReader::host).orElse(MqttSettings.Listener.LOOPBACK.host());
    MqttSettings.Listener listener = new MqttSettings.Listener(host, identity, plainPort);
    if (login == null && !listener.isLoopback()) {
      throw fields
          .required("host")
          .error(
              "host "
                  + host
                  + " is not loopback, so the broker needs a login: add username and passwordFile. Without one, anyone on the network could fake a meter or switch a plug");
    }
    return new MqttSettings(null, port, login, trust, mappings, listener);
  }

  private static String host(Value value) {
    String host = value.text().replaceFirst("^\\[(.*)]$", "$1");
    if (!host.matches("[\\w.-]{1,253}|\\p{XDigit}{0,4}(:\\p{XDigit}{0,4}){2,7}")) {
      throw value.error(
          "host must be an address of this computer, without a port, such as 0.0.0.0 for all of them; an outside broker goes in url");
    }
    return host;
  }

  private static void refuseInlineSecrets(Value section) {
    if (section.content() instanceof Value.Scalar) {
      throw section.error("mqtt must be keys with values, like mqtt: {url: \"tcp://host:1883\"}");
    }
    for (Value entry : section.entries().values()) {
      if (INLINE_SECRET.matcher(entry.name()).matches()) {
        throw entry.error(
            "a password may not stand in the bench file, which is kept with every run; name where it"
                + " is, with passwordEnv: VARIABLE or passwordFile: PATH");
      }
    }
  }

  private static MqttSettings.@Nullable Login login(Fields fields) {
    Optional<Value> first = firstOf(fields, LOGIN_KEYS);
    if (first.isEmpty()) {
      return null;
    }
    Optional<Value> variable = fields.optional("passwordEnv");
    Optional<Value> file = fields.optional("passwordFile");
    if (variable.isPresent() && file.isPresent()) {
      throw file.get().error("mqtt takes passwordEnv or passwordFile, but not both");
    }
    if (variable.isPresent() && !variable.get().text().matches("[A-Za-z_]\\w*")) {
      throw variable
          .get()
          .error(
              "passwordEnv must be the name of an environment variable, like MQTT_PASSWORD, with no $");
    }
    return new MqttSettings.Login(
        fields.required("username").text(),
        variable.map(Value::text).orElse(null),
        file.map(MqttReader::path).orElse(null),
        variable.or(() -> file).orElse(first.get()).place().toString());
  }

  private static MqttSettings.@Nullable Tls tls(Fields fields) {
    Optional<Value> first = firstOf(fields, TLS_KEYS);
    if (first.isEmpty()) {
      return null;
    }
    boolean hasIdentity = firstOf(fields, List.of("certFile", "keyFile")).isPresent();
    return new MqttSettings.Tls(
        fields.optional("caFile").map(MqttReader::path).orElse(null),
        hasIdentity ? path(fields.required("certFile")) : null,
        hasIdentity ? path(fields.required("keyFile")) : null,
        first.get().place().toString());
  }

  /** Relative to the bench file. It is opened only on connecting, so planning needs no secret. */
  private static String path(Value value) {
    if (value.text().contains("-----BEGIN")) {
      throw value.error(value.name() + " must be the path of a file, not its contents");
    }
    try {
      return Path.of(value.place().source())
          .toAbsolutePath()
          .resolveSibling(value.text())
          .toString();
    } catch (InvalidPathException e) {
      throw value.error(value.name() + " must be the path of a file");
    }
  }

  private static Optional<Value> firstOf(Fields fields, List<String> keys) {
    return keys.stream().flatMap(key -> fields.optional(key).stream()).findFirst();
  }

  private static void refuse(Fields fields, List<String> keys, String reason) {
    Optional<Value> given = firstOf(fields, keys);
    if (given.isPresent()) {
      throw given.get().error(given.get().name() + " " + reason);
    }
  }

  private static String brokerUrl(Value value) {
    if (value.text().contains("@") || value.text().contains("?")) {
      throw value.error(
          "url may not hold a user or password, because the bench file is kept with every run; use"
              + " username, with passwordEnv or passwordFile");
    }
    String expected = "a broker's address like tcp://host:1883 or ssl://host:8883";
    URI url;
    try {
      url = new URI(value.text());
    } catch (URISyntaxException e) {
      throw value.mustBe(expected);
    }
    String scheme =
        url.getScheme() == null ? null : MQTT_SCHEMES.get(url.getScheme().toLowerCase(Locale.ROOT));
    if (scheme == null
        || url.getRawAuthority() == null
        || url.getPort() > MAX_PORT
        || !url.getRawAuthority().matches("(\\[.+]|[^:]+)(:\\d{1,5})?")
        || !url.getRawPath().matches("/?")) {
      throw value.mustBe(expected);
    }
    return scheme + "://" + url.getRawAuthority();
  }
}
