package org.safecharge.files.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Fields;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;

class MqttReaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {url: "tcp://h", username: a, password: hunter2} | passwordEnv: VARIABLE or passwordFile: PATH
          {url: "tcp://h", Password:hunter2} | passwordEnv: VARIABLE
          {url: "tcp://h", password: [hunter2]} | passwordEnv: VARIABLE
          {url: "tcp://a:hunter2@h"} | use username
          {url: "tcp://h?password=hunter2"} | use username
          tcp://a:hunter2@h | keys with values
          {url: "tcp://h", username: a, passwordEnv: "hunter2!"} | name of an environment variable
          {url: "ssl://h", certFile: a, keyFile: "-----BEGIN hunter2"} | not its contents
          {url: "tcp://h", passwordFile: p} | needs the key
          {url: "tcp://h", username: a, passwordFile: p, passwordEnv: P} | not both
          {username: a} | needs passwordFile
          {host: 0.0.0.0} | needs a login
          {host: "::"} | needs a login
          {host: 127.0.0.1.example.org} | needs a login
          {host: 0.0.0.0, certFile: a, keyFile: b} | needs a login
          {host: "a:hunter2@h"} | without a port
          {host: 0.0.0.0, url: "tcp://h"} | not both
          {plainPort: 1883} | certFile and keyFile
          {certFile: a, keyFile: b, plainPort: 8883} | must differ
          {url: "tcp://h", caFile: ca.pem} | ssl://
          {url: "ssl://h", certFile: a} | keyFile
          {url: "ws://h"} | tcp://host:1883
          {map: [{topic: a}]} | either node or meter
          {map: [{topic: a/+, node: n1}]} | one whole topic
          {map: [{topic: a, meter: m1, unit: dBm}]} | a meter's unit
          {map: [{topic: a, node: n1, scale: 0}]} | scale must be
          {map: [{topic: a, node: n1, field: a..b}]} | not a field's path
          {map: [{topic: a, node: n1}, {topic: a, node: n1}]} | already mapped
          {map: [{topic: a, node: n2}]} | the bench has no node
          {map: [{topic: a, meter: n1}]} | the bench has no meter
          """)
  void namesTheLineAndFixButNeverThePassword(String section, String cause) {
    assertThatThrownBy(() -> read(section))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("lab.yaml:1", cause)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void mapsAFieldToANodeOfTheBench() {
    assertThat(read("{map: [{topic: a, node: n1, field: 'rx[0].a/b'}]}").mappings())
        .extracting(MqttSettings.Mapping::field)
        .containsExactly("/rx/0/a~1b");
  }

  @Test
  void findsFilesBesideTheBenchFileWithoutOpeningThem() {
    MqttSettings.Tls tls = read("{url: 'mqtts://h', caFile: keys/ca.pem}").tls();
    assertThat(tls.caFile()).isEqualTo(Path.of("benches/keys/ca.pem").toAbsolutePath().toString());
  }

  @Test
  void letsTheEmbeddedBrokerLeaveLoopbackWithALogin() {
    MqttSettings settings = read("{host: 0.0.0.0, username: lab, passwordFile: secret}");
    assertThat(settings.listener().host()).isEqualTo("0.0.0.0");
    assertThat(settings.localUrl()).isEqualTo("tcp://127.0.0.1:1883");
  }

  private static MqttSettings read(String section) {
    Fields bench =
        Document.parse("mqtt: " + section + "\nnodes: [{id: n1}]", "benches/lab.yaml")
            .fields("the bench", List.of("mqtt", "nodes", "meters"));
    return MqttReader.read(bench.required("mqtt"), bench);
  }
}
