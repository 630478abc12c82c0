package org.safecharge.safety;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.Pins;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedBus;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

/**
 * Connections to one emulated device that count each open, write, read, publish and prompt as a
 * step, and call back after every one.
 */
final class SteppedWires {
  private final Runnable afterStep;
  private final BooleanSupplier losesReply;
  final EmulatedBus bus = new EmulatedBus();

  /** The relays that GPIO pins or a person have closed. */
  final Set<Integer> closed = ConcurrentHashMap.newKeySet();

  SteppedWires(Runnable afterStep, BooleanSupplier losesReply) {
    this.afterStep = afterStep;
    this.losesReply = losesReply;
  }

  /** The serial and network links both lead to the device. */
  Connections to(DeviceEmulator device) {
    return new Connections(
        (port, baud) -> stepped(new Link(device)),
        (host, port) -> stepped(new Link(device)),
        new Header(),
        new Bus(),
        prompt -> {
          Prompt.SetSwitch asked = (Prompt.SetSwitch) prompt;
          asked.outputIds().forEach(id -> move(Integer.parseInt(id.substring(1)), asked.on()));
          return stepped(new Answer.Done());
        });
  }

  private void move(int relay, boolean on) {
    if (on) {
      closed.add(relay);
    } else {
      closed.remove(relay);
    }
  }

  private <T> T stepped(T result) {
    afterStep.run();
    return result;
  }

  private final class Link implements SerialLink {
    private final DeviceEmulator device;
    private byte[] unread = new byte[0];
    private boolean lostLast;

    Link(DeviceEmulator device) {
      this.device = device;
    }

    /** It never loses two replies in a row, so a driver that asks again carries on. */
    @Override
    public void write(byte[] bytes) {
      byte[] reply = device.receive(bytes);
      if (reply.length > 0) {
        lostLast = !lostLast && losesReply.getAsBoolean();
      }
      unread = lostLast ? new byte[0] : reply;
      afterStep.run();
    }

    @Override
    public byte[] read(Duration timeout) {
      byte[] piece = unread;
      unread = new byte[0];
      return stepped(piece);
    }

    @Override
    public void discardInput() {
      unread = stepped(new byte[0]);
    }

    @Override
    public void close() {}
  }

  private final class Bus implements MessageBus {
    @Override
    public void subscribe(String topic, MessageBus.Handler handler) {
      bus.subscribe(topic, handler);
      afterStep.run();
    }

    @Override
    public void publish(String topic, String payload) {
      bus.publish(topic, payload);
      afterStep.run();
    }
  }

  private final class Header implements Pins {
    @Override
    public void probe() {
      afterStep.run();
    }

    @Override
    public Pins.Pin claim(int pin, boolean idleHigh) {
      return stepped(
          new Pins.Pin() {
            @Override
            public void write(boolean high) {
              move(pin, high != idleHigh);
              afterStep.run();
            }

            @Override
            public boolean isHigh() {
              return stepped(closed.contains(pin) != idleHigh);
            }

            @Override
            public void release() {
              move(pin, false);
            }
          });
    }
  }
}
