package org.safecharge.hardware;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.serial.SerialPorts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Pins through Pi4J. The provider is named, because auto-detection silently picks a mock when it
 * finds no Raspberry Pi. All pins share one context, as shutting one down closes the whole chip.
 */
final class Pi4jPins implements Pins {
  private static final Logger LOG = LoggerFactory.getLogger(Pi4jPins.class);
  private static final Path FIRST_CHIP = Path.of("/dev/gpiochip0");

  interface ProviderSource {
    DigitalOutputProvider create() throws IOException;
  }

  private final ProviderSource source;
  private @Nullable Context context;
  private int claimed;

  Pi4jPins(ProviderSource source) {
    this.source = source;
  }

  static Pi4jPins gpiod() {
    return new Pi4jPins(
        () -> {
          requireChip(FIRST_CHIP);
          return GpioDDigitalOutputProvider.newInstance();
        });
  }

  static void requireChip(Path chip) throws IOException {
    if (!Files.exists(chip)) {
      throw new IOException("there is no " + chip + "; the gpio driver needs a Raspberry Pi");
    }
    if (!Files.isWritable(chip)) {
      throw new IOException(SerialPorts.permissionAdvice(chip, "gpio"));
    }
  }

  @Override
  public synchronized void probe() throws IOException {
    started();
    stopIfUnused();
  }

  @Override
  public synchronized Pin claim(int pin, boolean idleHigh) throws IOException {
    Context pi4j = started();
    DigitalState idle = DigitalState.getState(idleHigh);
    try {
      DigitalOutput output =
          pi4j.dout()
              .create(
                  DigitalOutput.newConfigBuilder(pi4j)
                      .id("safecharge-" + pin)
                      .address(pin)
                      .initial(idle)
                      .shutdown(idle)
                      .build());
      claimed++;
      return new Claimed(pi4j, output);
    } catch (RuntimeException | LinkageError e) {
      stopIfUnused();
      throw new IOException(
          "it cannot be claimed; see with gpioinfo whether something else holds it (" + e + ")", e);
    }
  }

  private Context started() throws IOException {
    if (context == null) {
      try {
        context = Pi4J.newContextBuilder().noAutoDetect().add(source.create()).build();
      } catch (RuntimeException | LinkageError e) {
        throw new IOException("Pi4J cannot start; it needs a Raspberry Pi (" + e + ")", e);
      }
    }
    return context;
  }

  private void stopIfUnused() {
    Context pi4j = context;
    if (claimed == 0 && pi4j != null) {
      context = null;
      pi4j.shutdown();
    }
  }

  private final class Claimed implements Pin {
    private final Context pi4j;
    private final DigitalOutput output;

    Claimed(Context pi4j, DigitalOutput output) {
      this.pi4j = pi4j;
      this.output = output;
    }

    @Override
    public void write(boolean high) throws IOException {
      try {
        output.state(DigitalState.getState(high));
      } catch (RuntimeException e) {
        throw new IOException("it cannot be set (" + e + ")", e);
      }
    }

    @Override
    public boolean isHigh() {
      return output.isHigh();
    }

    @Override
    public void release() {
      synchronized (Pi4jPins.this) {
        try {
          claimed--;
          pi4j.shutdown(output.id());
          stopIfUnused();
        } catch (RuntimeException e) {
          LOG.warn("GPIO pin {} was not released cleanly: {}", output.address(), e.toString());
        }
      }
    }
  }
}
