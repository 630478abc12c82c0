package org.safecharge.files.bench;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
  private static final List<String> LOGIN_KEYS = List.of("username", "passwordEnv", "passwordFile");
  private static final List<String> TLS_KEYS = List.of("caFile", "certFile", "keyFile");
  private static final List<String> KEYS =
      Stream.of(List.of("port", "url", "map"), LOGIN_KEYS, TLS_KEYS).flatMap(List::stream).toList();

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
    Optional<Value> port = fields.optional("port");
    Optional<String> url = fields.optional("url").map(MqttReader::brokerUrl);
    if (url.isPresent() && port.isPresent()) {
      throw port.get()
          .error(
              "mqtt takes port, for the embedded broker, or url, for an outside one, but not both");
    }
    if (url.isEmpty()) {
      refuse(
          fields,
          LOGIN_KEYS,
          "needs url; the embedded broker serves this host alone, with no login");
    }
    if (!url.orElse("").startsWith("ssl:")) {
      refuse(fields, TLS_KEYS, "needs a url with TLS, like ssl://host:8883");
    }
    int embeddedPort =
        port.map(value -> value.whole(0, MAX_PORT)).orElse(MqttSettings.DEFAULT_PORT);
    return new MqttSettings(
        url.orElse(null), url.isPresent() ? 0 : embeddedPort, login(fields), tls(fields), mappings);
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
