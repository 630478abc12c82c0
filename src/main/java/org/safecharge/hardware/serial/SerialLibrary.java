package org.safecharge.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.util.UUID;
import org.safecharge.platform.HangUpSignal;
import org.safecharge.platform.NativeLibraries;

/** Loads jSerialComm, whose native code would otherwise leave the process ignoring SIGHUP. */
final class SerialLibrary {
  private static boolean loaded;

  private SerialLibrary() {}

  /**
   * Call this before any other use of the library.
   *
   * @throws LinkageError when native code cannot be loaded
   */
  static synchronized void load() {
    if (!loaded) {
      // A folder of this process's own, so that deleting it cannot disturb another that is
      // starting.
      String folder = "safecharge-" + UUID.randomUUID();
      System.setProperty("fazecast.jSerialComm.appid", folder);
      HangUpSignal.preserveAcross(SerialPort::getVersion);
      NativeLibraries.deleteUnpacked(folder);
      loaded = true;
    }
  }
}
