package org.safecharge.hardware.lcus;

import java.nio.charset.StandardCharsets;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.safecharge.hardware.emulation.BusyTime;
import org.safecharge.hardware.emulation.FramedEmulator;

/** An LCUS relay board. Its channel 1 is relay 0 here. */
public final class LcusEmulator extends FramedEmulator {
  /** The ways in which boards are known to answer a status request. */
  public enum Dialect {
    SPACED_TEXT,
    TIGHT_TEXT,
    RAW_BYTES,
    SILENT
  }

  private static final int START = 0xa0;
  private static final int ASK_STATUS = 0xff;

  private final Dialect dialect;
  private final BusyTime busy;
  private byte[] staleStatus = SILENCE;

  public LcusEmulator(int channels, Dialect dialect, LongSupplier nanoClock) {
    super(channels);
    this.dialect = dialect;
    busy = new BusyTime(nanoClock);
  }

  @Override
  protected int frameLength(int[] start) {
    if (start[0] == ASK_STATUS) {
      return 1;
    }
    boolean sound = start.length < 4 || start[3] == ((start[0] + start[1] + start[2]) & 0xff);
    return start[0] == START && sound ? 4 : NOT_A_FRAME;
  }

  /** As on the worst boards, the first status after a command is the one from before it. */
  @Override
  protected byte[] obey(int[] frame) {
    if (busy.isRunning()) {
      return SILENCE;
    }
    if (frame[0] == ASK_STATUS) {
      byte[] answer = staleStatus.length > 0 ? staleStatus : status();
      staleStatus = SILENCE;
      return answer;
    }
    if (frame[1] >= 1 && frame[1] <= channels() && frame[2] <= 1) {
      staleStatus = status();
      command(frame[1] - 1, frame[2] == 1);
      busy.start();
    }
    return SILENCE;
  }

  private byte[] status() {
    return switch (dialect) {
      case SPACED_TEXT -> lines(": ON ", ": OFF");
      case TIGHT_TEXT -> lines(":ON  ", ":OFF ");
      case RAW_BYTES -> bytePerChannel();
      case SILENT -> SILENCE;
    };
  }

  private byte[] lines(String on, String off) {
    return IntStream.range(0, channels())
        .mapToObj(relay -> "CH" + (relay + 1) + (isOn(relay) ? on : off) + "\r\n")
        .collect(Collectors.joining())
        .getBytes(StandardCharsets.US_ASCII);
  }
}
