package org.safecharge.hardware;

import java.io.IOException;
import org.safecharge.hardware.serial.JSerialCommLink;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.serial.TcpLink;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;

/** How drivers reach the world. This is the one place where real and simulated benches differ. */
public record Connections(
    SerialLink.Opener serial, Network network, Pins pins, MessageBus broker, Operator operator) {

  /** Where TCP connections come from. They behave as serial links do. */
  public interface Network {
    SerialLink connect(String host, int port) throws IOException;
  }

  /** Makes every link obey the caller's {@link Permit}, so that no driver has to. */
  public Connections {
    Network unguarded = network;
    serial = GuardedLink.guard(serial);
    network = GuardedLink.guard(unguarded::connect)::open;
    pins = new GuardedPins(pins);
    broker = new GuardedBus(broker);
  }

  /** Serial ports alone: a device that needs anything else fails. */
  public Connections(SerialLink.Opener serial) {
    this(
        serial,
        (host, port) -> {
          throw new IOException("there is no network");
        },
        Pins.NONE,
        MessageBus.NONE,
        prompt -> new Answer.Skip());
  }

  /** This machine's ports, pins and network, with no broker and no operator. */
  public static Connections real() {
    return new Connections(
        JSerialCommLink::open,
        TcpLink::open,
        Pi4jPins.gpiod(),
        MessageBus.NONE,
        prompt -> new Answer.Skip());
  }

  public Connections with(MessageBus newBroker) {
    return new Connections(serial, network, pins, newBroker, operator);
  }

  public Connections with(Operator newOperator) {
    return new Connections(serial, network, pins, broker, newOperator);
  }
}
