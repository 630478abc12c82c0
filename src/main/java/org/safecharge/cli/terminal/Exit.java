package org.safecharge.cli.terminal;

/** The exit statuses that every command shares. */
public final class Exit {
  public static final int OK = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  private Exit() {}

  public static int okIf(boolean doneAndSafe) {
    return doneAndSafe ? OK : FAILED;
  }
}
