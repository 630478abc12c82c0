package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedLink;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.minicircuits.MiniCircuitsAttenuator;
import org.safecharge.hardware.minicircuits.MiniCircuitsSpec;
import org.safecharge.hardware.serial.SerialLink;

/** Every serial driver on a bad line. The noise is seeded. */
class SerialNoiseTest {
  private static final int ROUNDS = 60;

  private final Random random = new Random(915);

  /** Mostly short, like a real reply, and sometimes past what a driver will hold. */
  private byte[] noise() {
    byte[] bytes = new byte[random.nextInt(random.nextInt(10) == 0 ? 9000 : 40)];
    random.nextBytes(bytes);
    return bytes;
  }

  @ParameterizedTest
  @EnumSource(SerialBoard.class)
  void randomBytesAreNeverAReadBackAndTheDriverRecovers(SerialBoard board) throws Exception {
    Relays relays = board.emulator(() -> 0);
    AtomicBoolean noisy = new AtomicBoolean(true);
    DeviceEmulator line = bytes -> noisy.get() ? noise() : ((DeviceEmulator) relays).receive(bytes);
    try (Switch driver = board.driver((port, baud) -> new EmulatedLink(line))) {
      for (int round = 0; round < ROUNDS; round++) {
        assertThatThrownBy(driver::read).isInstanceOf(DeviceException.class);
      }
      assertThatThrownBy(driver::allOff).isInstanceOf(DeviceException.class);

      noisy.set(false);
      driver.allOff();
      assertThat(driver.read()).containsValue(OutputState.OFF);
    }
  }

  @ParameterizedTest
  @EnumSource(SerialBoard.class)
  void damagedRepliesFailOrReadButNeverCrash(SerialBoard board) throws Exception {
    Relays relays = board.emulator(() -> 0);
    relays.force(0, true);
    DeviceEmulator line = bytes -> damaged(((DeviceEmulator) relays).receive(bytes));
    int answers = 0;
    try (Switch driver = board.driver((port, baud) -> new EmulatedLink(line))) {
      for (int round = 0; round < ROUNDS; round++) {
        try {
          assertThat(driver.read()).containsValue(OutputState.ON);
          answers++;
        } catch (DeviceException e) {
          assertThat(e).hasMessageContaining("on test");
        }
      }
    }
    assertThat(answers).isPositive();
  }

  /** Half the replies are cut short or have one byte replaced. */
  private byte[] damaged(byte[] reply) {
    if (reply.length == 0 || random.nextBoolean()) {
      return reply;
    }
    int at = random.nextInt(reply.length);
    reply[at] = (byte) random.nextInt();
    return random.nextBoolean() ? reply : Arrays.copyOf(reply, at);
  }

  @ParameterizedTest
  @EnumSource(SerialBoard.class)
  void repliesMayComeAByteAtATime(SerialBoard board) throws Exception {
    DeviceEmulator device = (DeviceEmulator) board.emulator(() -> 0);
    try (Switch driver = board.driver((port, baud) -> new Trickle(device))) {
      driver.allOff();
      driver.set(board.firstChannel, true);
      assertThat(driver.read()).containsValue(OutputState.ON);
    }
  }

  @ParameterizedTest
  @EnumSource(SerialBoard.class)
  void allOffWorksAfterTheBoardHasHeardNoise(SerialBoard board) throws Exception {
    Relays relays = board.emulator(() -> 0);
    DeviceEmulator device = (DeviceEmulator) relays;
    try (Switch driver = board.driver((port, baud) -> new EmulatedLink(device))) {
      for (int round = 0; round < 5; round++) {
        relays.force(0, true);
        device.receive(noise());
        driver.allOff();
        assertThat(relays.isOn(0)).isFalse();
      }
    }
  }

  @Test
  void randomBytesAreNoAttenuation() {
    Attenuator attenuator =
        new MiniCircuitsAttenuator(
            new MiniCircuitsSpec("test", 23, 4, 30, 0.25),
            (host, port) -> new EmulatedLink(bytes -> noise()));
    for (int round = 0; round < ROUNDS; round++) {
      assertThatThrownBy(() -> attenuator.read(1)).isInstanceOf(DeviceException.class);
    }
  }

  private static final class Trickle implements SerialLink {
    private final DeviceEmulator device;
    private final Deque<Byte> unread = new ArrayDeque<>();

    Trickle(DeviceEmulator device) {
      this.device = device;
    }

    @Override
    public void write(byte[] bytes) {
      for (byte sent : bytes) {
        for (byte answered : device.receive(new byte[] {sent})) {
          unread.add(answered);
        }
      }
    }

    @Override
    public byte[] read(Duration timeout) {
      return unread.isEmpty() ? new byte[0] : new byte[] {unread.remove()};
    }

    @Override
    public void discardInput() {
      unread.clear();
    }

    @Override
    public void close() {
      unread.clear();
    }
  }
}
