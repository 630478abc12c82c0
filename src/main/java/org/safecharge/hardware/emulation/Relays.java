package org.safecharge.hardware.emulation;

import java.util.BitSet;
import java.util.Objects;

/** The contacts of an emulated relay board, whatever its protocol. Channels count from 0. */
public class Relays {
  private final int channels;
  private final BitSet closed = new BitSet();
  private final BitSet stuck = new BitSet();
  private Listener listener = (channel, on) -> {};

  /** Told of each contact that moves, in order. */
  public interface Listener {
    void moved(int channel, boolean on);
  }

  protected Relays(int channels) {
    this.channels = channels;
  }

  public final int channels() {
    return channels;
  }

  public final synchronized boolean isOn(int channel) {
    return closed.get(Objects.checkIndex(channel, channels));
  }

  /** Moves a relay behind the driver's back, even a stuck one. */
  public final synchronized void force(int channel, boolean on) {
    if (isOn(channel) != on) {
      closed.set(channel, on);
      listener.moved(channel, on);
    }
  }

  /** Puts a relay in a state that commands no longer change. */
  public final synchronized void stick(int channel, boolean on) {
    force(channel, on);
    stuck.set(channel);
  }

  public final synchronized void unstick(int channel) {
    stuck.clear(channel);
  }

  /** Moves a relay as a command does, which leaves a stuck one where it is. */
  protected final synchronized void command(int channel, boolean on) {
    if (!stuck.get(channel)) {
      force(channel, on);
    }
  }

  public final synchronized void listen(Listener newListener) {
    listener = newListener;
  }
}
