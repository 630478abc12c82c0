package org.safecharge.hardware.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.bridge.BridgeFirmware.RelayChange;
import org.safecharge.hardware.bridge.BridgeProtocol.Command;
import org.safecharge.hardware.bridge.BridgeSpec.Chip;
import org.safecharge.hardware.serial.JSerialCommLink;
import org.safecharge.hardware.serial.SerialLink;

/** The compiled firmware under simavr, driven through jSerialComm. */
class BridgeFirmwareTest {
  private static final List<String> FULL_PE4302 = Collections.nCopies(8, "111111");

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable resource : opened) {
      resource.close();
    }
  }

  private <T extends AutoCloseable> T closedLater(T resource) {
    opened.push(resource);
    return resource;
  }

  private BridgeFirmware usualBoard() throws IOException {
    return closedLater(BridgeFirmware.stepped(true, Chip.PE4302));
  }

  private BridgeDevice driverOf(BridgeFirmware board) {
    return closedLater(new BridgeDevice(board.settings(), Set.of(0, 7), JSerialCommLink::open));
  }

  private SerialLink wireTo(BridgeFirmware board) throws IOException {
    return closedLater(JSerialCommLink.open(board.settings().port(), BridgeProtocol.BAUD));
  }

  private static byte[] request(int sequence, Command command, int channel, int value) {
    return BridgeProtocol.request((short) sequence, command, channel, value);
  }

  private static String exchange(SerialLink wire, byte[] request) throws IOException {
    wire.write(request);
    StringBuilder reply = new StringBuilder();
    while (reply.indexOf("\n") < 0) {
      byte[] piece = wire.read(Duration.ofSeconds(30));
      assertThat(piece).as("more after \"%s\"", reply).isNotEmpty();
      reply.append(new String(piece, StandardCharsets.US_ASCII));
    }
    return reply.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "true, PE4302, 111111",
    "false, PE4302, 111111",
    "true, PE43711, 11111110",
    "false, PE43711, 11111110"
  })
  void startsOffWithoutAGlitchAndDrivesEachRelay(boolean activeLow, Chip chip, String full)
      throws Exception {
    BridgeFirmware board = closedLater(BridgeFirmware.stepped(activeLow, chip));
    board.run(Duration.ofSeconds(3));
    assertThat(board.relayChanges()).isEmpty();
    assertThat(board.latchedBits()).isEqualTo(Collections.nCopies(8, full));
    assertThat(board.boots()).isOne();

    BridgeDevice bridge = driverOf(board);
    for (int relay = 0; relay < 8; relay++) {
      bridge.set(relay, true);
    }
    bridge.set(0, false);
    assertThat(board.relayChanges())
        .extracting(RelayChange::mask)
        .containsExactly(1, 3, 7, 15, 31, 63, 127, 255, 254);
    assertThat(bridge.read()).isEqualTo(Map.of(0, OutputState.OFF, 7, OutputState.ON));
    bridge.allOff();
    assertThat(board.relayMask()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "PE4302, 0.5 1 2 4 8 16 0 12.5, 000001 000010 000100 001000 010000 100000 000000 011001",
    "PE43711, 0.25 0.5 1 2 4 8 16 12.5,"
        + " 10000000 01000000 00100000 00010000 00001000 00000100 00000010 01001100"
  })
  void shiftsEachChipItsOwnWord(Chip chip, String decibels, String words) throws Exception {
    BridgeFirmware board = closedLater(BridgeFirmware.stepped(true, chip));
    BridgeDevice bridge = driverOf(board);
    int channel = 0;
    for (String db : decibels.split(" ", -1)) {
      double level = bridge.roundDown(channel, 1.001 * Math.pow(10, -Double.parseDouble(db) / 10));
      bridge.set(channel, level);
      assertThat(bridge.read(channel++)).hasValue(level);
    }

    assertThat(String.join(" ", board.latchedBits())).isEqualTo(words);
    assertThat(board.relayChanges()).isEmpty();
  }

  @Test
  void readsBackFromThePins() throws Exception {
    BridgeFirmware board = usualBoard();
    BridgeDevice bridge = driverOf(board);
    board.shortRelayPin(7);

    assertThat(bridge.read()).isEqualTo(Map.of(0, OutputState.OFF, 7, OutputState.ON));
    assertThatThrownBy(bridge::allOff).hasMessageContaining("relays {7} stay on");
  }

  @Test
  void everythingGoesOffTwoSecondsAfterTheLastRenewalAndStaysOff() throws Exception {
    BridgeFirmware board = usualBoard();
    BridgeDevice bridge = driverOf(board);
    bridge.set(0, 1.0);
    bridge.set(0, true);
    for (int i = 0; i < 4; i++) {
      board.run(Duration.ofMillis(1_500));
      bridge.renewLease();
    }
    Duration renewed = board.now();
    board.run(Duration.ofSeconds(1));
    assertThat(bridge.read()).containsEntry(0, OutputState.ON);
    board.run(Duration.ofSeconds(2));

    assertThat(board.lastRelayChange().at().minus(renewed).toMillis()).isBetween(1_900L, 2_010L);
    assertThat(board.latchedBits()).isEqualTo(FULL_PE4302);
    assertThatThrownBy(bridge::renewLease).hasMessageContaining("lease ran out");
    assertThat(board.relayChanges()).extracting(RelayChange::mask).containsExactly(1, 0);

    bridge.allOff();
    bridge.set(7, true);
    assertThat(board.relayMask()).isEqualTo(128);
  }

  @Test
  void aCommandThatArrivesAfterTheLeaseRaisesNothing() throws Exception {
    BridgeFirmware board = usualBoard();
    SerialLink wire = wireTo(board);
    exchange(wire, request(1, Command.ALL_OFF, 0, 0));
    exchange(wire, request(2, Command.RELAY, 0, 1));
    board.run(Duration.ofSeconds(3));

    exchange(wire, request(3, Command.RENEW, 0, 0));
    exchange(wire, request(4, Command.RELAY, 1, 1));
    exchange(wire, request(5, Command.ATTENUATE, 1, 0));

    assertThat(board.relayChanges()).extracting(RelayChange::mask).containsExactly(1, 0);
    assertThat(board.latchedBits()).isEqualTo(FULL_PE4302);
  }

  @Test
  void attenuatorsHoldWithoutRenewalsWhileNoRelayIsOn() throws Exception {
    BridgeFirmware board = usualBoard();
    driverOf(board).set(2, 1.0);
    board.run(Duration.ofSeconds(5));

    assertThat(board.latchedBits().get(2)).isEqualTo("000000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hang", "hang without interrupts", "stopped timer", "reset button"})
  void aFaultEndsInOneResetThatTheDriverNotices(String fault) throws Exception {
    BridgeFirmware board = usualBoard();
    BridgeDevice bridge = driverOf(board);
    bridge.set(0, 1.0);
    bridge.set(0, true);
    Duration start = board.now();

    switch (fault) {
      case "stopped timer" -> board.stopTimer();
      case "reset button" -> board.pressReset();
      default -> board.hang(fault.equals("hang"));
    }
    board.run(Duration.ofSeconds(1));

    assertThat(board.relayChanges()).extracting(RelayChange::mask).containsExactly(1, 0);
    assertThat(board.lastRelayChange().at().minus(start)).isLessThan(Duration.ofMillis(300));
    assertThat(board.boots()).isEqualTo(2);
    assertThat(board.latchedBits()).isEqualTo(FULL_PE4302);
    assertThatThrownBy(bridge::renewLease).hasMessageContaining("was reset");
  }

  @Test
  void spoiltFramesAndRandomBytesGetNoAnswerAndSwitchNothingOn() throws Exception {
    BridgeFirmware board = usualBoard();
    SerialLink wire = wireTo(board);
    exchange(wire, request(1, Command.ALL_OFF, 0, 0));
    byte[] on = request(2, Command.RELAY, 0, 1);
    ByteArrayOutputStream noise = new ByteArrayOutputStream();
    for (int bit = 0; bit < on.length * 8; bit++) {
      byte[] spoilt = on.clone();
      spoilt[bit / 8] ^= (byte) (1 << (bit % 8));
      noise.writeBytes(spoilt);
    }
    Random random = new Random(3);
    byte[] anyBytes = new byte[4_000];
    random.nextBytes(anyBytes);
    noise.writeBytes(anyBytes);
    random.ints(2_000, 0, 18).forEach(at -> noise.write("0123456789ABCDEF:\n".charAt(at)));
    wire.write(noise.toByteArray());

    assertThat(exchange(wire, request(3, Command.STATUS, 0, 0))).startsWith("=0003");
    assertThat(board.relayChanges()).isEmpty();
    assertThat(board.latchedBits()).isEqualTo(FULL_PE4302);
    assertThat(board.boots()).isOne();
    exchange(wire, on);
    assertThat(board.relayMask()).isOne();
  }

  @Test
  void theEmulatorAnswersExactlyAsTheFirmwareDoes() throws Exception {
    BridgeFirmware board = usualBoard();
    SerialLink wire = wireTo(board);
    BridgeEmulator emulator = new BridgeEmulator(board.settings(), () -> board.now().toNanos());
    List<Command> commands = List.of(Command.values());
    Random random = new Random(5);
    for (int sequence = 0; sequence < 300; sequence++) {
      if (sequence % 20 == 19) {
        board.run(Duration.ofSeconds(3));
      }
      Command command = commands.get(random.nextInt(commands.size()));
      int value = random.nextInt(command == Command.RELAY ? 3 : 80);
      byte[] request = request(sequence, command, random.nextInt(9), value);

      assertThat(exchange(wire, request))
          .isEqualTo(new String(emulator.receive(request), StandardCharsets.US_ASCII));
    }
  }

  @Test
  void inRealTimeTheLeaseRunsOutByItself() throws Exception {
    BridgeFirmware board = closedLater(BridgeFirmware.inRealTime(true, Chip.PE4302));
    driverOf(board).set(0, true);

    await().atMost(Duration.ofSeconds(60)).until(() -> board.relayChanges().size() == 2);
    assertThat(board.relayMask()).isZero();
  }
}
