package org.safecharge.hardware;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets the interlock call off a driver's call that is under way. The interlock runs every call that
 * is not an "off" under a permit, and the links check it just before each write and while they wait
 * for a reply. A driver that uses the links it is given therefore sends nothing after a stop.
 *
 * <p>The permit belongs to the calling thread. A driver that has a link of its own, or hands a
 * write to another thread, must call {@link #check} just before it.
 */
public final class Permit {
  /** The longest that a wait for a reply can hold up an "off". */
  static final Duration POLL_INTERVAL = Duration.ofMillis(50);

  private static final ThreadLocal<@Nullable BooleanSupplier> CURRENT = new ThreadLocal<>();

  /** Ends a call whose permit is gone. Drivers let it pass; an "off" follows. */
  public static final class WithdrawnException extends RuntimeException {
    private WithdrawnException() {
      super("the call was abandoned for an off");
    }
  }

  /** Some work with a device. */
  public interface Call {
    void run() throws DeviceException;
  }

  private Permit() {}

  /** Runs the call, which ends in a {@link WithdrawnException} if it goes on once not valid. */
  public static void runWhile(BooleanSupplier valid, Call call) throws DeviceException {
    BooleanSupplier outer = CURRENT.get();
    CURRENT.set(outer == null ? valid : () -> outer.getAsBoolean() && valid.getAsBoolean());
    try {
      check();
      call.run();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Throws {@link WithdrawnException} if this thread runs under a permit that is gone. */
  public static void check() {
    BooleanSupplier valid = CURRENT.get();
    if (valid != null && !valid.getAsBoolean()) {
      throw new WithdrawnException();
    }
  }

  static boolean isInUse() {
    return CURRENT.get() != null;
  }
}
