package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;

class BenchLockTest {
  @TempDir Path folder;

  private static BenchSetup bench(String device, String broker) {
    return BenchFile.parse(
"""
name: lab
limit: 125
model: {alpha: 100, beta: 1, range: 4}
chargers: [{id: c1, x: 0, y: 0, switch: {device: d, channel: 1}}]
devices: {d: {%s}}
mqtt: {url: "%s"}
"""
            .formatted(device, broker),
        "lab.yaml");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "driver: numato, port: DIR/tty, channels: 8 | driver: numato, port: DIR/tty, channels: 4 | true",
        "driver: numato, port: DIR/tty | driver: lcus, port: DIR/link, channels: 2 | true",
        "driver: numato, port: DIR/tty | driver: numato, port: DIR/other | false",
        "driver: tasmota, topic: lock-test | driver: tasmota, topic: lock-test | true",
        "driver: tasmota, topic: lock-test | driver: tasmota, topic: lock-test-2 | false"
      })
  void knowsADeviceHoweverItIsSpelt(String first, String second, boolean same) throws IOException {
    Files.createSymbolicLink(folder.resolve("link"), Files.createFile(folder.resolve("tty")));
    try (BenchLock owner = new BenchLock();
        BenchLock other = new BenchLock()) {
      owner.claim(bench(first.replace("DIR", folder.toString()), "tcp://localhost:1883"));
      BenchSetup rival = bench(second.replace("DIR", folder.toString()), "tcp://127.0.0.1:1883");
      if (same) {
        assertThatThrownBy(() -> other.claim(rival)).hasMessageContaining("already owns device d");
      } else {
        assertThatCode(() -> other.claim(rival)).doesNotThrowAnyException();
      }
    }
  }
}
