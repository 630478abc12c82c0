package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedLink;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.kmtronic.KmtronicEmulator;
import org.safecharge.hardware.kmtronic.KmtronicSpec;
import org.safecharge.hardware.lcus.LcusEmulator;
import org.safecharge.hardware.lcus.LcusSpec;
import org.safecharge.hardware.serial.SerialLink;

/** LCUS and KMtronic boards that miss a frame which follows a command too closely. */
class PacedBoardsTest {
  private static final Set<Integer> USED = Set.of(1, 3);

  private Relays board;
  private final List<byte[]> frames = new ArrayList<>();

  private Switch driver(String kind, boolean readBack) {
    SerialLink.Opener opener =
        (port, baud) ->
            new EmulatedLink(
                frame -> {
                  frames.add(frame);
                  return ((DeviceEmulator) board).receive(frame);
                });
    if (kind.equals("lcus")) {
      board =
          new LcusEmulator(
              4,
              readBack ? LcusEmulator.Dialect.SPACED_TEXT : LcusEmulator.Dialect.SILENT,
              System::nanoTime);
      return SerialBoard.open(new LcusSpec("test", 4, readBack), USED, opener);
    }
    board = new KmtronicEmulator(4, readBack, System::nanoTime);
    return SerialBoard.open(new KmtronicSpec("test", 4, readBack), USED, opener);
  }

  @ParameterizedTest
  @CsvSource({"lcus, true", "lcus, false", "kmtronic, true", "kmtronic, false"})
  void noCommandIsLost(String kind, boolean readBack) throws Exception {
    Switch driver = driver(kind, readBack);
    driver.set(1, true);
    driver.set(3, true);
    board.force(3, true);
    assertThat(IntStream.range(0, 4).filter(board::isOn)).containsExactly(0, 2, 3);

    driver.allOff();
    assertThat(IntStream.range(0, 4).filter(board::isOn)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"lcus", "kmtronic"})
  void anOffSpendsNoTimeOnUnusedRelaysThatReadAsOff(String kind) throws Exception {
    driver(kind, true).allOff();
    assertThat(
            frames.stream()
                .filter(frame -> frame.length > 1 && frame[1] <= 4)
                .map(frame -> (int) frame[1]))
        .containsExactly(1, 3);
  }

  @Test
  void aKmtronicBoxWithoutReadBackIsNeverAskedAndNeverKnown() throws Exception {
    Switch driver = driver("kmtronic", false);
    assertThat(driver.feedback()).isEqualTo(Switch.Feedback.NONE);
    assertThat(driver.read().values()).containsOnly(OutputState.UNKNOWN);
    assertThat(frames).isEmpty();
  }

  @Test
  void aSilentKmtronicBoxSaysHowToDeclareIt() {
    Switch driver = driver("kmtronic", true);
    board = new KmtronicEmulator(4, false, System::nanoTime);
    assertThatThrownBy(driver::read).hasMessageContaining("readBack: false");
  }
}
