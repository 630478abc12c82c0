package org.safecharge.hardware.emulation;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;
import org.safecharge.operator.Operator;

/** Serial ports, a network, a broker and a GPIO header in memory, with emulators at the far end. */
public final class EmulatedWires {
  /** Told what the outputs of one emulated device do. Channels are numbered as its driver's are. */
  public interface Listener {
    void relayMoved(int channel, boolean on);

    void levelChanged(int channel, double level);

    void probeMoved(Position position);
  }

  private final Map<String, DeviceEmulator> byAddress = new HashMap<>();
  private final EmulatedBus bus = new EmulatedBus();
  private final EmulatedHeader header = new EmulatedHeader();
  private final LongSupplier nanoClock;
  private final LongSupplier benchNanoClock;
  private final Consumer<Runnable> ticker;

  /**
   * @param nanoClock for timers
   * @param benchNanoClock for motion
   * @param ticker is handed each task that an emulator needs to have run regularly
   */
  public EmulatedWires(
      LongSupplier nanoClock, LongSupplier benchNanoClock, Consumer<Runnable> ticker) {
    this.benchNanoClock = benchNanoClock;
    this.nanoClock = nanoClock;
    this.ticker = ticker;
  }

  /** Connects the provider's emulator of a device, and returns its relays if it has any. */
  public <S extends DeviceSpec> Optional<Relays> emulate(
      DriverProvider<S> provider, S spec, Set<Integer> usedChannels, Listener listener) {
    Slot slot = new Slot(provider.address(spec), usedChannels, listener);
    provider.emulate(spec, slot);
    return Optional.ofNullable(slot.wired);
  }

  public Connections connections(Operator operator) {
    return new Connections(
        (port, baud) -> linkTo(port),
        (host, port) -> linkTo(host + ":" + port),
        header,
        bus,
        operator);
  }

  private SerialLink linkTo(String address) throws IOException {
    DeviceEmulator emulator = byAddress.get(address);
    if (emulator == null) {
      throw new IOException("the virtual bench has no such port");
    }
    return new EmulatedLink(emulator);
  }

  private final class Slot implements Emulation {
    private final Address address;
    private final Set<Integer> usedChannels;
    private final Listener listener;
    private @Nullable Relays wired;

    Slot(Address address, Set<Integer> usedChannels, Listener listener) {
      this.address = address;
      this.usedChannels = Set.copyOf(usedChannels);
      this.listener = listener;
    }

    @Override
    public Set<Integer> usedChannels() {
      return usedChannels;
    }

    @Override
    public void plugIn(DeviceEmulator emulator) {
      String port;
      if (address instanceof Address.Serial serial) {
        port = serial.port();
      } else if (address instanceof Address.Tcp tcp) {
        port = tcp.host() + ":" + tcp.port();
      } else {
        throw new IllegalStateException(address + " is neither a serial port nor a TCP address");
      }
      if (byAddress.putIfAbsent(port, emulator) != null) {
        throw new BadInputException("two devices are on port " + port);
      }
    }

    @Override
    public MessageBus broker() {
      return bus;
    }

    @Override
    public Relays relaysOnPins(boolean activeLow) {
      return header.plugIn(usedChannels, activeLow);
    }

    @Override
    public void wire(Relays relays, int firstChannel) {
      wired = relays;
      relays.listen((relay, on) -> listener.relayMoved(firstChannel + relay, on));
    }

    @Override
    public void setLevel(int channel, double level) {
      listener.levelChanged(channel, level);
    }

    @Override
    public long nanoTime() {
      return nanoClock.getAsLong();
    }

    @Override
    public void moveProbe(Position position) {
      listener.probeMoved(position);
    }

    @Override
    public long benchNanoTime() {
      return benchNanoClock.getAsLong();
    }

    @Override
    public void onTick(Runnable tick) {
      ticker.accept(tick);
    }
  }
}
