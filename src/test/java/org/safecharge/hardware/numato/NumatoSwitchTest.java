package org.safecharge.hardware.numato;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedLink;

class NumatoSwitchTest {
  private final NumatoEmulator board = new NumatoEmulator(8);

  private static NumatoSwitch onPort(String port, int channels) {
    return new NumatoSwitch(
        new NumatoSpec(port, channels), Set.of(0, channels - 1), Connections.real().serial());
  }

  private static NumatoSwitch inMemory(DeviceEmulator device) {
    return new NumatoSwitch(
        new NumatoSpec("test", 8), Set.of(0), (port, baud) -> new EmulatedLink(device));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 8, 16, 32})
  void switchesReadsBackAndClearsTheWholeBoard(int channels) throws Exception {
    NumatoEmulator sized = new NumatoEmulator(channels);
    try (PseudoTerminal terminal = PseudoTerminal.serving(sized);
        NumatoSwitch relays = onPort(terminal.path(), channels)) {
      relays.set(channels - 1, true);
      assertThat(sized.isOn(channels - 1)).isTrue();
      assertThat(relays.read()).isEqualTo(Map.of(0, OutputState.OFF, channels - 1, OutputState.ON));

      sized.force(1, true);
      relays.allOff();
      assertThat(IntStream.range(0, channels).filter(sized::isOn)).isEmpty();
    }
  }

  @Test
  void aSmallBoardThatObeysWithoutAnsweringHasEveryRelayOpened() {
    NumatoEmulator small = new NumatoEmulator(4);
    IntStream.range(0, 4).forEach(channel -> small.force(channel, true));
    DeviceEmulator mute =
        bytes -> {
          small.receive(bytes);
          return new byte[0];
        };
    try (NumatoSwitch relays =
        new NumatoSwitch(
            new NumatoSpec("test", 4), Set.of(0, 1), (port, baud) -> new EmulatedLink(mute))) {
      assertThatThrownBy(relays::allOff).hasMessageContaining("no reply");
      assertThat(IntStream.range(0, 4).filter(small::isOn)).isEmpty();
    }
  }

  @Test
  void theEmulatorAnswersAsTheVendorDocuments() {
    board.force(3, true);
    assertThat(new String(board.receive("relay read 3\r".getBytes(ISO_8859_1)), ISO_8859_1))
        .isEqualTo("relay read 3\n\ron\n\r>");
  }

  @Test
  void followsASymlinkToTheReplacedPortAfterUnplugging(@TempDir Path folder) throws Exception {
    Path link = folder.resolve("relays");
    try (PseudoTerminal first = PseudoTerminal.serving(new NumatoEmulator(8));
        PseudoTerminal second = PseudoTerminal.serving(board);
        NumatoSwitch relays = onPort(link.toString(), 8)) {
      Files.createSymbolicLink(link, Path.of(first.path()));
      relays.allOff();
      first.unplug();
      assertThatThrownBy(relays::read).hasMessageContaining("the device is gone");

      Files.delete(link);
      assertThatThrownBy(relays::read).hasMessageContaining("no such port");

      Files.createSymbolicLink(link, Path.of(second.path()));
      relays.set(7, true);
      assertThat(board.isOn(7)).isTrue();
    }
  }

  @Test
  void anInterruptedThreadStillSwitchesOff() throws Exception {
    board.force(0, true);
    try (PseudoTerminal terminal = PseudoTerminal.serving(board);
        NumatoSwitch relays = onPort(terminal.path(), 8)) {
      Thread.currentThread().interrupt();
      relays.allOff();
      assertThat(Thread.interrupted()).isTrue();
      assertThat(board.isOn(0)).isFalse();
    }
  }

  @Test
  void aSilentBoardFails() {
    try (PseudoTerminal terminal = PseudoTerminal.deaf();
        NumatoSwitch relays = onPort(terminal.path(), 8)) {
      assertThatThrownBy(relays::read).hasMessageContainingAll("no reply", terminal.path());
    }
  }

  @Test
  void joinsRepliesThatArriveByteByByte() throws Exception {
    board.force(7, true);
    AtomicReference<PseudoTerminal> wire = new AtomicReference<>();
    DeviceEmulator dripping =
        bytes -> {
          for (byte value : board.receive(bytes)) {
            wire.get().send(new byte[] {value});
            java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
          }
          return new byte[0];
        };
    try (PseudoTerminal terminal = PseudoTerminal.serving(dripping);
        NumatoSwitch relays = onPort(terminal.path(), 8)) {
      wire.set(terminal);
      assertThat(relays.read()).containsEntry(7, OutputState.ON);
    }
  }

  @Test
  void asksAgainAfterAGarbledReply() throws Exception {
    board.force(0, true);
    AtomicBoolean garble = new AtomicBoolean(true);
    NumatoSwitch relays =
        inMemory(
            bytes ->
                garble.getAndSet(false)
                    ? "relay readall\n\r0?\n\r>".getBytes(ISO_8859_1)
                    : board.receive(bytes));
    assertThat(relays.read()).containsEntry(0, OutputState.ON);
  }

  @Test
  void aLateReplyIsNotTakenForAFreshOne() throws Exception {
    Deque<byte[]> delayed = new ArrayDeque<>();
    NumatoSwitch relays =
        inMemory(
            bytes -> {
              delayed.add(board.receive(bytes));
              return delayed.size() > 1 ? delayed.remove() : new byte[0];
            });
    assertThat(relays.read()).containsEntry(0, OutputState.OFF);
    board.force(0, true);
    assertThat(relays.read()).containsEntry(0, OutputState.ON);
  }

  @Test
  void randomBytesAreNeverAState() {
    Random random = new Random(1);
    NumatoSwitch relays =
        inMemory(
            bytes -> {
              byte[] noise = new byte[random.nextInt(6000)];
              random.nextBytes(noise);
              return noise;
            });
    for (int i = 0; i < 100; i++) {
      assertThatThrownBy(relays::read).isInstanceOf(DeviceException.class);
    }
  }

  @Test
  void allOffOvercomesHalfALineLeftInTheBoard() throws Exception {
    board.force(2, true);
    board.receive("relay o".getBytes(ISO_8859_1));
    inMemory(board).allOff();
    assertThat(board.isOn(2)).isFalse();
  }

  @Test
  void allOffNamesAStuckRelay() {
    board.stick(5, true);
    assertThatThrownBy(inMemory(board)::allOff).hasMessageContaining("{5} stay on");
  }

  @Test
  void aBoardOfAnotherSizeIsNamed() {
    assertThatThrownBy(inMemory(new NumatoEmulator(16))::read)
        .hasMessageContaining("it has 16 channels, but the bench file says 8");
  }
}
