package org.safecharge.gateway;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.safecharge.hardware.emulation.DeviceEmulator;

/**
 * Answers as the tinySA firmware's shell does. It starts as a user might have left it: with a gain
 * set, a command half typed, and in a mode that does not reach 915 MHz.
 */
final class TinySaEmulator implements DeviceEmulator {
  private static final int MAX_LINE_CHARS = 47;
  private static final double NOISE_DBM = -95;

  final List<String> commands = new CopyOnWriteArrayList<>();
  volatile double signalDbm = -40;
  volatile double signalWidthHz;
  volatile double externalGainDb = 20;

  /** A touch on the screen, which ends the next scan early. */
  volatile boolean touched;

  private final boolean ultra;
  private final StringBuilder line = new StringBuilder("mode low output");
  private boolean reaches915Mhz;
  private double bandwidthHz = 3000;
  private double attenuationDb;

  TinySaEmulator(boolean ultra) {
    this.ultra = ultra;
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    StringBuilder out = new StringBuilder();
    for (byte next : bytes) {
      if (next == '\b' && !line.isEmpty()) {
        line.setLength(line.length() - 1);
        out.append("\b \b");
      } else if (next == '\r') {
        commands.add(line.toString());
        out.append("\r\n").append(execute(line.toString()));
        line.setLength(0);
      } else if (next >= ' ' && line.length() < MAX_LINE_CHARS) {
        line.append((char) next);
        out.append((char) next);
      }
    }
    return out.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private String execute(String command) {
    String[] words = command.split(" ", -1);
    if (words[0].equals("scanraw")) {
      return scan(Long.parseLong(words[1]), Long.parseLong(words[2]), Integer.parseInt(words[3]));
    }
    String answer =
        switch (command) {
          case "version" ->
              ultra ? "tinySA4_v1.4-199\r\nHW Version:V0.4.5.1 \r\n" : "tinySA_v1.4-175\r\n";
          case "zero ?" -> "usage: zero {level}\r\n" + zeroLevel() + "dBm\r\n";
          case "rbw ?" ->
              "usage: rbw "
                  + (ultra ? "0.2..850" : "2..600")
                  + "|auto\r\n"
                  + (int) (bandwidthHz / 1000)
                  + "kHz\r\n";
          default -> set(words);
        };
    return answer + "ch> ";
  }

  private String set(String[] words) {
    if (!ultra && List.of("ultra", "lna").contains(words[0])) {
      return words[0] + "?\r\n";
    }
    switch (words[0]) {
      case "mode" -> {
        if (ultra && words[1].equals("high")) {
          return "usage: mode [low] input|output\r\n";
        }
        reaches915Mhz = ultra ? reaches915Mhz : words[1].equals("high");
      }
      case "ultra" -> reaches915Mhz = words[1].equals("on");
      // The basic model has no filter of 300 kHz.
      case "rbw" -> bandwidthHz = Double.parseDouble(words[1]) * (ultra ? 1000 : 1118);
      case "attenuate" -> attenuationDb = Double.parseDouble(words[1]);
      case "ext_gain" -> externalGainDb = Double.parseDouble(words[1]);
      case "lna", "pause", "resume" -> {}
      default -> {
        return words[0] + "?\r\n";
      }
    }
    return "";
  }

  /** The last point is one step short of the stop frequency. */
  private String scan(long startHz, long stopHz, int points) {
    StringBuilder out = new StringBuilder("{");
    boolean cutShort = touched;
    touched = false;
    for (int i = 0; i < (cutShort ? points / 3 : points); i++) {
      long hz = startHz + (stopHz - startHz) / points * i;
      int raw = (int) Math.round((levelDbm(hz) - externalGainDb + zeroLevel()) * 32);
      out.append('x').append((char) (raw & 0xFF)).append((char) (raw >> 8 & 0xFF));
    }
    return out + (cutShort ? "}" : "}ch> ");
  }

  /**
   * A flat signal around 915 MHz through a Gaussian filter, and a mixer that saturates unannounced.
   */
  private double levelDbm(long hz) {
    double share =
        IntStream.rangeClosed(-50, 50)
            .mapToDouble(part -> (915e6 + part * signalWidthHz / 100 - hz) / bandwidthHz)
            .map(offset -> Math.pow(0.5, 4 * offset * offset))
            .average()
            .orElseThrow();
    double mw = reaches915Mhz ? share * Math.pow(10, signalDbm / 10) : 0;
    double dbm = 10 * Math.log10(mw + Math.pow(10, (NOISE_DBM + attenuationDb) / 10));
    return Math.min(dbm, -20 + attenuationDb);
  }

  private int zeroLevel() {
    return ultra ? 174 : 128;
  }
}
