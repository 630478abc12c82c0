package org.safecharge.hardware;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.model.DeviceSpec;

/** A board on a pseudo-terminal, named by a link that follows it when it is plugged in again. */
final class SerialStand extends SwitchStand.Remote {
  private final SerialBoard board;
  private final Relays emulator;
  private final Path link = Files.createTempDirectory("by-id").resolve("usb-board");
  private PseudoTerminal terminal;

  SerialStand(SerialBoard board) throws IOException {
    super(board.firstChannel, board.channels);
    this.board = board;
    emulator = board.emulator(nanos::get);
    plugIn();
  }

  @Override
  DeviceSpec spec() {
    return board.spec(link.toString());
  }

  @Override
  Connections connections() {
    return Connections.real();
  }

  @Override
  Relays relays() {
    return emulator;
  }

  @Override
  void unplug() {
    terminal.unplug();
    try {
      Files.deleteIfExists(link);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  void plugIn() throws IOException {
    terminal = PseudoTerminal.serving((DeviceEmulator) emulator);
    Files.createSymbolicLink(link, Path.of(terminal.path()));
  }

  @Override
  void checkTimers() {
    if (emulator instanceof BridgeEmulator bridge) {
      bridge.checkLease();
    }
  }

  @Override
  public void close() throws IOException {
    super.close();
    unplug();
    Files.delete(link.getParent());
  }
}
