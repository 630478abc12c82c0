package org.safecharge.hardware.minicircuits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.emulation.DeviceEmulator;

/** Over a real TCP connection on loopback. */
class MiniCircuitsAttenuatorTest {
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final ByteArrayOutputStream heard = new ByteArrayOutputStream();
  private volatile Socket client;

  MiniCircuitsAttenuatorTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  private MiniCircuitsSpec spec(int channels, double maxDb, double stepDb) {
    return new MiniCircuitsSpec(
        server.getInetAddress().getHostAddress(), server.getLocalPort(), channels, maxDb, stepDb);
  }

  private static Attenuator driver(MiniCircuitsSpec spec) {
    return new MiniCircuitsAttenuator(spec, Connections.real().network());
  }

  private MiniCircuitsEmulator serve(MiniCircuitsSpec spec) {
    MiniCircuitsEmulator device = new MiniCircuitsEmulator(spec);
    new Thread(
            () -> {
              while (!server.isClosed()) {
                serveOneClient(device);
              }
            })
        .start();
    return device;
  }

  private void serveOneClient(DeviceEmulator device) {
    try (Socket socket = server.accept()) {
      client = socket;
      socket.getOutputStream().write('\n');
      for (int next; (next = socket.getInputStream().read()) >= 0; ) {
        heard.write(next);
        socket.getOutputStream().write(device.receive(new byte[] {(byte) next}));
      }
    } catch (IOException e) {
      // The test cut the connection, or is over.
    }
  }

  @ParameterizedTest
  @CsvSource({"1, ':SETATT=3.25'", "4, ':CHAN:4:SETATT:3.25'"})
  void setsAStepAndReadsItBack(int channels, String command) throws Exception {
    MiniCircuitsEmulator device = serve(spec(channels, 30, 0.25));
    try (Attenuator attenuator = driver(spec(channels, 30, 0.25))) {
      double level = attenuator.roundDown(channels, 0.5);
      attenuator.set(channels, level);
      assertThat(heard.toString(StandardCharsets.US_ASCII)).isEqualTo(command + "\r\n");
      assertThat(device.level(channels)).isCloseTo(0.4732, within(1e-4));
      assertThat(attenuator.read(channels)).hasValue(level);

      attenuator.set(channels, 1);
      assertThat(attenuator.read(channels)).hasValue(1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.25, 0.5})
  void roundsToTheHighestStepThatIsNotAbove(double stepDb) {
    Attenuator attenuator = driver(spec(1, 30, stepDb));
    for (double wanted : new Random(1).doubles(2000, 0.001, 1).toArray()) {
      double level = attenuator.roundDown(1, wanted);
      assertThat(level).isBetween(wanted * Math.pow(10, -stepDb / 10), wanted);
      assertThat(attenuator.roundDown(1, level)).isEqualTo(level);
      assertThat(attenuator.roundDown(1, Math.nextDown(level))).isLessThan(level);
    }
    assertThat(attenuator.roundDown(1, 0.00099)).isZero();
    assertThat(attenuator.roundDown(1, Double.MIN_VALUE)).isZero();
    assertThat(attenuator.roundDown(1, 0)).isZero();
  }

  @Test
  void aClampedSettingIsAFailure() {
    serve(spec(1, 30, 0.25));
    try (Attenuator attenuator = driver(spec(1, 90, 0.25))) {
      assertThatThrownBy(() -> attenuator.set(1, attenuator.roundDown(1, 1e-5)))
          .hasMessageContaining("lower maxDb");
    }
  }

  @Test
  void connectsAgainAfterALostConnection() throws Exception {
    serve(spec(1, 30, 0.25));
    try (Attenuator attenuator = driver(spec(1, 30, 0.25))) {
      attenuator.set(1, 1);
      client.close();
      assertThatThrownBy(() -> attenuator.read(1)).isInstanceOf(DeviceException.class);
      assertThat(attenuator.read(1)).hasValue(1);
    }
  }
}
