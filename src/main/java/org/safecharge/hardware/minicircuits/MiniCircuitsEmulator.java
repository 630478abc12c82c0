package org.safecharge.hardware.minicircuits;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.safecharge.hardware.emulation.DeviceEmulator;

/** A Mini-Circuits attenuator's Telnet service. It starts at full attenuation. */
public final class MiniCircuitsEmulator implements DeviceEmulator {
  private static final Pattern SET =
      Pattern.compile(":(?:SETATT=|CHAN:([1-8]):SETATT:)(\\d{1,3}(?:\\.\\d+)?)");
  private static final int MAX_LINE_LENGTH = 63;

  private final MiniCircuitsSpec spec;
  private final double[] decibels;
  private final StringBuilder line = new StringBuilder();
  private BiConsumer<Integer, Double> listener = (channel, level) -> {};

  public MiniCircuitsEmulator(MiniCircuitsSpec spec) {
    this.spec = spec;
    decibels = new double[spec.channels()];
    Arrays.fill(decibels, spec.maxDb());
  }

  /** Channels count from 1, as the device's own do. */
  public synchronized double level(int channel) {
    return Math.pow(10, -decibels[channel - 1] / 10);
  }

  synchronized void listenToLevels(BiConsumer<Integer, Double> newListener) {
    listener = newListener;
    IntStream.rangeClosed(1, spec.channels())
        .forEach(each -> newListener.accept(each, level(each)));
  }

  @Override
  public synchronized byte[] receive(byte[] bytes) {
    StringBuilder output = new StringBuilder();
    for (byte value : bytes) {
      if (value == '\n') {
        output.append(answer(line.toString().strip())).append("\r\n");
        line.setLength(0);
      } else if (line.length() < MAX_LINE_LENGTH) {
        line.append((char) (value & 0xff));
      }
    }
    return output.toString().getBytes(StandardCharsets.US_ASCII);
  }

  private String answer(String command) {
    if (command.equals(":ATT?")) {
      return Arrays.stream(decibels).mapToObj(Double::toString).collect(Collectors.joining(" "));
    }
    Matcher set = SET.matcher(command);
    if (!set.matches()) {
      return "-99 Unrecognized Command";
    }
    int channel = set.group(1) == null ? 1 : Integer.parseInt(set.group(1));
    if (channel > spec.channels()) {
      return "0";
    }
    double wanted = Double.parseDouble(set.group(2));
    double onAStep = Math.rint(Math.rint(wanted / spec.stepDb()) * spec.stepDb() * 100) / 100;
    decibels[channel - 1] = Math.min(spec.maxDb(), onAStep);
    listener.accept(channel, level(channel));
    return wanted > spec.maxDb() ? "2" : "1";
  }
}
