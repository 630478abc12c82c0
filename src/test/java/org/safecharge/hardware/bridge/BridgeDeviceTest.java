package org.safecharge.hardware.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.bridge.BridgeSpec.Chip;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedLink;
import org.safecharge.hardware.serial.JSerialCommLink;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.BadInputException;

class BridgeDeviceTest {
  private static final BridgeSpec SETTINGS = settings(true, Chip.PE4302);

  private final AtomicLong nanos = new AtomicLong();
  private final BridgeEmulator board = new BridgeEmulator(SETTINGS, nanos::get);
  private final BridgeDevice bridge = driver(SETTINGS, board);

  private static BridgeSpec settings(boolean activeLow, Chip chip) {
    return new BridgeSpec("port", activeLow, Optional.of(chip));
  }

  private static BridgeDevice driver(BridgeSpec settings, DeviceEmulator device) {
    return new BridgeDevice(settings, Set.of(0, 7), (port, baud) -> new EmulatedLink(device));
  }

  private void pass(long millis) {
    nanos.addAndGet(millis * 1_000_000);
    board.checkLease();
  }

  @Test
  void switchesAttenuatesAndReadsBack() throws DeviceException {
    double level = bridge.roundDown(7, 0.5);
    bridge.set(7, level);
    bridge.set(7, true);

    assertThat(board.attenuationDb(7)).isEqualTo(3.5);
    assertThat(bridge.read(7)).hasValue(level);
    assertThat(bridge.read()).isEqualTo(Map.of(0, OutputState.OFF, 7, OutputState.ON));
  }

  @ParameterizedTest
  @EnumSource(Chip.class)
  void roundsDownToTheNearestStepOrToZero(Chip chip) {
    BridgeDevice device = driver(settings(true, chip), board);
    double lowest = Math.pow(10, chip == Chip.PE4302 ? -3.15 : -3.175);
    Random random = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      double asked = Math.pow(lowest, random.nextDouble());
      double given = device.roundDown(0, asked);
      assertThat(10 * Math.log10(asked / given)).isBetween(0.0, chip.stepDb());
      assertThat(device.roundDown(0, given)).isEqualTo(given);
      assertThat(device.roundDown(0, Math.nextDown(given))).isLessThan(given);
    }
    assertThat(device.roundDown(0, 1)).isEqualTo(1);
    assertThat(device.roundDown(0, lowest * 1.001)).isCloseTo(lowest, within(1e-12));
    assertThat(device.roundDown(0, lowest * 0.999)).isZero();
    assertThat(device.roundDown(0, Double.NaN)).isZero();
  }

  @Test
  void onlyRenewalsKeepRelaysOn() throws DeviceException {
    bridge.set(0, true);
    pass(1_900);
    bridge.renewLease();
    pass(1_900);
    assertThat(bridge.read()).containsEntry(0, OutputState.ON);

    pass(100);
    assertThat(bridge.read()).containsEntry(0, OutputState.OFF);
    assertThatThrownBy(bridge::renewLease).hasMessageContaining("lease ran out");
    assertThat(board.isOn(0)).isFalse();
  }

  @Test
  void aResetBetweenAttenuatingAndSwitchingOnFailsOnce() throws DeviceException {
    bridge.set(0, 1.0);
    board.reset();

    assertThatThrownBy(() -> bridge.set(0, true)).hasMessageContaining("was reset");
    assertThat(board.isOn(0)).isFalse();
    bridge.set(0, 1.0);
    assertThat(board.level(0)).isEqualTo(1);
  }

  @Test
  void aStaleReplyIsNeverTakenForANewOne() throws DeviceException {
    AtomicBoolean replaying = new AtomicBoolean();
    AtomicReference<byte[]> last = new AtomicReference<>(new byte[0]);
    BridgeDevice device =
        driver(
            SETTINGS,
            bytes -> last.updateAndGet(old -> replaying.get() ? old : board.receive(bytes)));
    device.allOff();
    replaying.set(true);

    assertThatThrownBy(device::read).hasMessageContaining("unusable reply");
  }

  @Test
  void aReplyWithAnyBitFlippedIsRejected() {
    byte[] reply =
        board.receive(BridgeProtocol.request((short) 9, BridgeProtocol.Command.STATUS, 0, 0));
    assertThat(BridgeProtocol.findReply((short) 9, reply)).isPresent();
    for (int bit = 0; bit < reply.length * 8; bit++) {
      byte[] spoilt = reply.clone();
      spoilt[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(BridgeProtocol.findReply((short) 9, spoilt)).isEmpty();
    }
  }

  @Test
  void firmwareOfAnotherBuildIsNeverToldToSwitchOn() {
    assertThatThrownBy(() -> driver(settings(false, Chip.PE4302), board).set(0, true))
        .hasMessageContaining("built for active-low");
    assertThatThrownBy(() -> driver(settings(true, Chip.PE43711), board).set(0, true))
        .hasMessageContaining("built for the PE4302");
    assertThat(board.isOn(0)).isFalse();
  }

  @Test
  void aStuckRelayIsReported() {
    board.stick(3, true);

    assertThatThrownBy(bridge::allOff).hasMessageContaining("relays {3} stay on");
  }

  @Test
  void sitsOutTheBootloaderWithoutOpeningAgain() throws DeviceException {
    AtomicInteger opens = new AtomicInteger();
    AtomicInteger requests = new AtomicInteger();
    DeviceEmulator booting =
        bytes -> requests.incrementAndGet() <= 10 ? new byte[0] : board.receive(bytes);
    SerialLink.Opener resetting =
        (port, baud) -> {
          opens.incrementAndGet();
          requests.set(0);
          return new EmulatedLink(booting);
        };

    new BridgeDevice(SETTINGS, Set.of(0), resetting).set(0, true);

    assertThat(board.isOn(0)).isTrue();
    assertThat(opens).hasValue(1);
  }

  @Test
  void reachesABoardThatIsDeafForTwoSecondsAfterOpening() throws DeviceException {
    AtomicLong openedNanos = new AtomicLong();
    DeviceEmulator booting =
        bytes ->
            System.nanoTime() - openedNanos.get() < Duration.ofSeconds(2).toNanos()
                ? new byte[0]
                : board.receive(bytes);
    try (PseudoTerminal terminal = PseudoTerminal.serving(booting)) {
      SerialLink.Opener resetting =
          (port, baud) -> {
            SerialLink link = JSerialCommLink.open(terminal.path(), baud);
            openedNanos.set(System.nanoTime());
            return link;
          };
      try (BridgeDevice device = new BridgeDevice(SETTINGS, Set.of(0), resetting)) {
        assertThat(device.read()).containsEntry(0, OutputState.OFF);
      }
    }
  }

  @Test
  void refusesChannelsAndChipsThatAreNotThere() {
    BridgeDevice bare = driver(new BridgeSpec("port", true, Optional.empty()), board);

    assertThatThrownBy(() -> bridge.set(8, true)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> bare.roundDown(0, 1)).hasMessageContaining("needs attenuators");
  }
}
