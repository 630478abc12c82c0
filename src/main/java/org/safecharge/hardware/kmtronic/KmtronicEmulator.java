package org.safecharge.hardware.kmtronic;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.safecharge.hardware.emulation.BusyTime;
import org.safecharge.hardware.emulation.FramedEmulator;

/** A KMtronic relay board. Its channel 1 is relay 0 here. */
public final class KmtronicEmulator extends FramedEmulator {
  private static final int START = 0xff;
  private static final int ALL_RELAYS = 9;
  private static final int ASK_ONE = 3;

  private final boolean reportsState;
  private final BusyTime busy;

  public KmtronicEmulator(int channels, boolean reportsState, LongSupplier nanoClock) {
    super(channels);
    this.reportsState = reportsState;
    busy = new BusyTime(nanoClock);
  }

  @Override
  protected int frameLength(int[] start) {
    boolean restarts = Arrays.stream(start).skip(1).anyMatch(value -> value == START);
    return start[0] == START && !restarts ? 3 : NOT_A_FRAME;
  }

  @Override
  protected byte[] obey(int[] frame) {
    if (busy.isRunning()) {
      return SILENCE;
    }
    boolean reportsAllAtOnce = channels() == 4 || channels() == 8;
    int relay = frame[1] - 1;
    if (frame[1] == ALL_RELAYS && frame[2] == 0 && reportsState && reportsAllAtOnce) {
      return bytePerChannel();
    }
    if (relay < 0 || relay >= channels()) {
      return SILENCE;
    }
    if (frame[2] == ASK_ONE && reportsState && !reportsAllAtOnce) {
      return new byte[] {(byte) START, (byte) frame[1], bytePerChannel()[relay]};
    }
    if (frame[2] <= 1) {
      command(relay, frame[2] == 1);
      busy.start();
    }
    return SILENCE;
  }
}
