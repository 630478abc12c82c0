package org.safecharge.hardware.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.safecharge.hardware.OutputState.OFF;
import static org.safecharge.hardware.OutputState.ON;

import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedLink;
import org.safecharge.hardware.modbus.ModbusEmulator.Quirk;

/** Boards that keep to the Modbus standard, and Waveshare's that do not. */
class ModbusSwitchTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private static Switch driver(DeviceEmulator board, int channels, Integer... used) {
    return new ModbusSwitch(
        new ModbusSpec("test", channels, 1, 256_000),
        Set.of(used),
        (port, baud) -> new EmulatedLink(board));
  }

  private static ModbusEmulator board(boolean waveshare, int channels) {
    return waveshare ? ModbusEmulator.waveshare(channels, 1) : new ModbusEmulator(channels, 1);
  }

  @Test
  void theEmulatorRepeatsTheCapturedReplies() {
    ModbusEmulator board = board(true, 32);
    board.force(11, true);
    assertThat(HEX.formatHex(board.receive(HEX.parseHex("01 01 00 00 00 20 3D D2"))))
        .isEqualTo("01 01 04 00 00 08 00 FC 11");
    assertThat(HEX.formatHex(board.receive(HEX.parseHex("01 0F 00 00 00 08 01 FF BE D5"))))
        .isEqualTo("01 0F 00 00 00 01 94 0B");
  }

  @ParameterizedTest
  @CsvSource({"true, 32", "false, 32", "true, 16", "false, 12"})
  void aRelayFoundOnIsNeverReadAsOff(boolean waveshare, int channels) throws Exception {
    for (int coil = 0; coil < channels; coil++) {
      ModbusEmulator board = board(waveshare, channels);
      board.force(coil, true);
      assertThat(driver(board, channels, coil).read()).isEqualTo(Map.of(coil, ON));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFirstRelaySwitchedOnShowsTheByteOrder(boolean waveshare) throws Exception {
    ModbusEmulator board = board(waveshare, 32);
    Switch driver = driver(board, 32, 11, 19);
    driver.allOff();
    driver.set(11, true);
    assertThat(driver.read()).isEqualTo(Map.of(11, ON, 19, OFF));

    board.force(11, false);
    board.force(19, true);
    assertThat(driver.read()).isEqualTo(Map.of(11, OFF, 19, ON));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRelayThatWasAlreadyOnDoesNotShowTheByteOrder(boolean waveshare) throws Exception {
    ModbusEmulator board = board(waveshare, 32);
    board.stick(11, false);
    board.stick(19, true);
    Switch driver = driver(board, 32, 11, 19);
    assertThatThrownBy(driver::allOff).hasMessageContaining("stay on");
    driver.set(11, true);
    assertThat(driver.read()).containsEntry(19, ON);
  }

  @Test
  void aWriteConfirmedWithAnotherQuantityIsJudgedByReadingBack() throws Exception {
    ModbusEmulator board = new ModbusEmulator(8, 1, Quirk.CONFIRMS_ONE_COIL);
    Switch driver = driver(board, 8, 5);
    board.force(5, true);
    driver.allOff();
    assertThat(board.isOn(5)).isFalse();

    board.stick(5, true);
    assertThatThrownBy(driver::allOff).hasMessageContaining("stay on");
  }

  @Test
  void aBoardThatReallyWroteOneCoilIsClearedCoilByCoil() throws Exception {
    ModbusEmulator board = new ModbusEmulator(8, 1);
    board.force(5, true);
    DeviceEmulator line =
        request ->
            request[1] == 0x0f ? HEX.parseHex("01 0F 00 00 00 01 94 0B") : board.receive(request);
    driver(line, 8, 5).allOff();
    assertThat(board.isOn(5)).isFalse();
  }

  @Test
  void readsVersion1Firmware() throws Exception {
    ModbusEmulator board = new ModbusEmulator(8, 1, Quirk.VERSION_1_READ);
    board.force(5, true);
    assertThat(driver(board, 8, 0, 5).read()).isEqualTo(Map.of(0, OFF, 5, ON));
  }
}
