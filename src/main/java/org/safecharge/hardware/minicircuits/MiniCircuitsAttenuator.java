package org.safecharge.hardware.minicircuits;

import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;

/** A Mini-Circuits RCDAT or RC4DAT, by SCPI over Telnet. Level 1 is its 0 dB setting. */
public final class MiniCircuitsAttenuator implements Attenuator {
  private static final Duration REPLY_TIMEOUT = Duration.ofMillis(500);
  private static final String DECIBELS = "\\d{1,3}(?:\\.\\d{1,3})?";
  private static final Pattern STATUS = line("[012]");

  private final MiniCircuitsSpec spec;
  private final SerialDialogue dialogue;
  private final Pattern settings;
  private long missedRepliesAtLastSync;

  public MiniCircuitsAttenuator(MiniCircuitsSpec spec, Connections.Network network) {
    this.spec = spec;
    dialogue =
        new SerialDialogue(
                "Mini-Circuits attenuator",
                (address, baud) -> network.connect(spec.host(), spec.port()),
                spec.host() + ":" + spec.port(),
                0,
                REPLY_TIMEOUT)
            .advising("check its host and channels, and that it asks for no Telnet password");
    settings = line(DECIBELS + "(?: +" + DECIBELS + "){" + (spec.channels() - 1) + "}");
  }

  private static Pattern line(String content) {
    return Pattern.compile("(?<![^\\r\\n]) *+(" + content + ") *[\\r\\n]");
  }

  @Override
  public double roundDown(int channel, double level) {
    if (!(level > 0)) {
      return 0;
    }
    long steps = Math.max(0, (long) (-10 * Math.log10(level) / spec.stepDb()) - 1);
    while (levelAt(decibelsAt(steps)) > level) {
      steps++;
    }
    return decibelsAt(steps) <= spec.maxDb() ? levelAt(decibelsAt(steps)) : 0;
  }

  /** To the hundredth, so that it is the very number that the device reads back. */
  private double decibelsAt(long steps) {
    return Math.rint(steps * spec.stepDb() * 100) / 100;
  }

  private static double levelAt(double decibels) {
    return StrictMath.pow(10, -decibels / 10);
  }

  @Override
  public void set(int channel, double level) throws DeviceException {
    requireChannel(channel);
    if (level <= 0 || roundDown(channel, level) != level) {
      throw dialogue.failure("it has no step at level " + Numbers.brief(level));
    }
    String decibels = String.format(Locale.ROOT, "%.2f", Math.abs(10 * Math.log10(level)));
    String status =
        ask(
            (spec.channels() == 1 ? ":SETATT=" : ":CHAN:" + channel + ":SETATT:") + decibels,
            STATUS);
    if (!status.equals("1")) {
      throw dialogue.failure(
          status.equals("2")
              ? decibels + " dB is beyond its range; lower maxDb in the bench file"
              : "it refused to set " + decibels + " dB");
    }
  }

  @Override
  public OptionalDouble read(int channel) throws DeviceException {
    requireChannel(channel);
    String[] decibels = ask(":ATT?", settings).split(" +", -1);
    return OptionalDouble.of(levelAt(Double.parseDouble(decibels[channel - 1])));
  }

  private String ask(String command, Pattern reply) throws DeviceException {
    if (dialogue.missedReplies() != missedRepliesAtLastSync) {
      // A late status would pass for a setting, and a new connection leaves it behind.
      dialogue.close();
      missedRepliesAtLastSync = dialogue.missedReplies();
    }
    return dialogue.exchangeText(command + "\r\n", reply);
  }

  private void requireChannel(int channel) {
    if (channel < 1 || channel > spec.channels()) {
      throw new BadInputException(
          dialogue + " has channels 1 to " + spec.channels() + ", not " + channel);
    }
  }

  @Override
  public void close() {
    dialogue.close();
  }
}
