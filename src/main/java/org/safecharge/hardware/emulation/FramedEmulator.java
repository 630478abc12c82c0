package org.safecharge.hardware.emulation;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** A relay board whose requests are binary frames. It skips bytes until a frame begins. */
public abstract class FramedEmulator extends Relays implements DeviceEmulator {
  protected static final int NOT_A_FRAME = -1;
  protected static final byte[] SILENCE = {};

  private int[] pending = {};

  protected FramedEmulator(int channels) {
    super(channels);
  }

  /** The length of the frame that starts with these bytes, as far as they show it. */
  protected abstract int frameLength(int[] start);

  protected abstract byte[] obey(int[] frame);

  @Override
  public final synchronized byte[] receive(byte[] bytes) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    for (byte value : bytes) {
      pending = Arrays.copyOf(pending, pending.length + 1);
      pending[pending.length - 1] = value & 0xff;
      while (pending.length > 0 && frameLength(pending) <= pending.length) {
        int length = frameLength(pending);
        if (length != NOT_A_FRAME) {
          output.writeBytes(obey(Arrays.copyOf(pending, length)));
        }
        pending = Arrays.copyOfRange(pending, Math.max(1, length), pending.length);
      }
    }
    return output.toByteArray();
  }

  protected final byte[] bytePerChannel() {
    byte[] states = new byte[channels()];
    for (int relay = 0; relay < channels(); relay++) {
      states[relay] = (byte) (isOn(relay) ? 1 : 0);
    }
    return states;
  }
}
