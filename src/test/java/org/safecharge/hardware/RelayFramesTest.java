package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.safecharge.hardware.emulation.EmulatedLink;
import org.safecharge.hardware.kmtronic.KmtronicSpec;
import org.safecharge.hardware.lcus.LcusSpec;
import org.safecharge.hardware.modbus.ModbusEmulator;
import org.safecharge.hardware.modbus.ModbusSpec;
import org.safecharge.hardware.serial.SerialLink;

/** The bytes on the wire against the vendors' own examples, with no emulator to agree with. */
class RelayFramesTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final List<String> sent = new ArrayList<>();

  private SerialLink.Opener answering(Map<String, String> replies) {
    return (port, baud) ->
        new EmulatedLink(
            request -> {
              assertThat(baud).isEqualTo(9600);
              sent.add(HEX.formatHex(request));
              return HEX.parseHex(replies.getOrDefault(HEX.formatHex(request), ""));
            });
  }

  private Switch modbus(Map<String, String> replies) {
    return SerialBoard.open(
        new ModbusSpec("test", 8, 1, 9600), Set.of(0, 1, 6), answering(replies));
  }

  @Test
  void modbusSendsAndReadsWavesharesFrames() throws Exception {
    String on = "01 05 00 00 FF 00 8C 3A";
    String off = "01 05 00 00 00 00 CD CA";
    String read = "01 01 00 00 00 08 3D CC";
    Switch board = modbus(Map.of(on, on, off, off, read, "01 01 01 41 91 B8"));

    board.set(0, true);
    board.set(0, false);
    assertThat(board.read())
        .isEqualTo(Map.of(0, OutputState.ON, 1, OutputState.OFF, 6, OutputState.ON));
    assertThat(sent).containsExactly(on, off, read);
    assertThat(board.lease()).isEmpty();
  }

  @Test
  void modbusReportsARefusal() {
    Switch board = modbus(Map.of("01 05 00 00 FF 00 8C 3A", "01 85 03 02 91"));
    assertThatThrownBy(() -> board.set(0, true)).hasMessageContaining("Modbus exception 3");
  }

  @Test
  void theModbusEmulatorTakesWavesharesFrames() {
    ModbusEmulator board = new ModbusEmulator(8, 1);
    board.force(0, true);
    board.force(6, true);
    assertThat(HEX.formatHex(board.receive(HEX.parseHex("01 01 00 00 00 08 3D CC"))))
        .isEqualTo("01 01 01 41 91 B8");
    board.receive(HEX.parseHex("01 0F 00 00 00 08 01 FF BE D5"));
    assertThat(IntStream.range(0, 8)).allMatch(board::isOn);
  }

  @Test
  void kmtronicSendsItsFrames() throws Exception {
    Switch board =
        SerialBoard.open(
            new KmtronicSpec("test", 4), Set.of(2), answering(Map.of("FF 09 00", "00 01 00 00")));
    board.set(2, true);
    assertThat(board.read()).containsEntry(2, OutputState.ON);
    assertThat(sent).startsWith("FF 02 01", "FF 09 00");
  }

  @Test
  void anLcusBoardWithoutReadBackIsNeverAskedAndNeverKnown() throws Exception {
    Switch board = SerialBoard.open(new LcusSpec("test", 2, false), Set.of(2), answering(Map.of()));
    board.set(1, true);
    board.allOff();

    assertThat(board.feedback()).isEqualTo(Switch.Feedback.NONE);
    assertThat(board.read()).isEqualTo(Map.of(2, OutputState.UNKNOWN));
    assertThat(sent).containsExactly("A0 01 01 A2", "A0 02 00 A2", "A0 01 00 A1");
  }

  @Test
  void aSilentLcusBoardSaysHowToDeclareIt() {
    Switch board = SerialBoard.open(new LcusSpec("test", 2, true), Set.of(1), answering(Map.of()));
    assertThatThrownBy(board::read).hasMessageContaining("readBack: false");
  }
}
