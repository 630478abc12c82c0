package org.safecharge.files.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.hardware.lcus.LcusSpec;
import org.safecharge.hardware.tasmota.TasmotaSpec;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Wiring;

class DeviceReaderTest {
  private static Wiring wiring(String devices, String firstLinks, String rest) {
    String text =
        """
        name: lab
        limit: 125
        model: {alpha: 40, beta: 0.6, range: 4}
        chargers:
          - {id: c1, x: 0, y: 0, %s}
        devices: {%s}
        %s
        """
            .formatted(firstLinks, devices, rest);
    return BenchFile.parse(text, "lab.yaml").wiring();
  }

  @Test
  void aPlugNeedsOnlyItsTopicAndCanBeTheMaster() {
    Wiring wiring =
        wiring(
            "plug: {driver: tasmota, topic: plug1}, r: {driver: lcus, port: 'USB:1A86:7523'}",
            "switch: {device: r, channel: 8}",
            "master: {device: plug}");
    assertThat(wiring.master()).isEqualTo(new Wiring.Channel("plug", 1));
    assertThat(wiring.devices().values())
        .containsExactly(new TasmotaSpec("plug1"), new LcusSpec("usb:1a86:7523", 8, true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          d: {driver: lcus, port: a} | 0 | | from 1 to 8
          d: {driver: kmtronic, port: a, channels: 9} | 1 | | from 1 to 8
          d: {driver: modbus, port: a, unit: 0} | 1 | | unit must be
          d: {driver: modbus, port: "usb:12"} | 1 | | usb:VENDOR:PRODUCT
          d: {driver: gpio} | 26 | | needs the key "activeLow"
          d: {driver: gpio, activeLow: true} | 40 | | from 0 to 27
          d: {driver: gpio, activeLow: true}, e: {driver: gpio, activeLow: false} | 5 | master: {device: e, channel: 5} | already serves the master switch
          d: {driver: tasmota, topic: "a/#"} | 1 | | Topic setting
          d: {driver: tasmota, topic: tasmotas} | 1 | | every plug
          d: {driver: tasmota, topic: a}, e: {driver: tasmota, topic: a} | 1 | | uses topic a, but so does d
          d: {driver: tasmota, topic: a} | 1 | master: {device: d} | already serves the master switch
          d: {driver: tasmota, topic: a} | 1 | master: {device: x} | not declared
          d: {driver: minicircuits, host: a} | 1 | | has no switch
          d: {driver: minicircuits, host: "a:23"} | 1 | | without a port
          d: {driver: minicircuits, host: a, stepDb: 0.125} | 1 | | two decimals
          d: {driver: bridge, port: a, attenuators: pe4303} | 1 | | PE4302
          """)
  void refusesWhatCouldNotBeDrivenSafely(String devices, int channel, String rest, String cause) {
    String link = "switch: {device: d, channel: " + channel + "}";
    assertThatThrownBy(() -> wiring(devices, link, rest == null ? "" : rest))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("lab.yaml:")
        .hasMessageContaining(cause);
  }
}
