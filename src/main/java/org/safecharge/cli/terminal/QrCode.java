package org.safecharge.cli.terminal;

import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;

/** Draws a QR code in text. A character holds two squares, one above the other. */
public final class QrCode {
  /** The blank border that scanners need, in squares. */
  private static final int QUIET_ZONE = 4;

  private static final String BLOCKS = " ▀▄█";
  private static final String BLACK_ON_WHITE = "\033[30;107m";
  private static final String RESET = "\033[0m";

  private QrCode() {}

  /**
   * With {@code coloured}, it is black on white in a dark terminal too; not every scanner reads a
   * negative.
   */
  public static String draw(String text, boolean coloured) {
    ByteMatrix squares;
    try {
      squares = Encoder.encode(text, ErrorCorrectionLevel.L).getMatrix();
    } catch (WriterException e) {
      throw new IllegalArgumentException("the text is too long for a QR code", e);
    }
    StringBuilder drawing = new StringBuilder();
    for (int y = -QUIET_ZONE; y < squares.getHeight() + QUIET_ZONE; y += 2) {
      drawing.append(coloured ? BLACK_ON_WHITE : "");
      for (int x = -QUIET_ZONE; x < squares.getWidth() + QUIET_ZONE; x++) {
        drawing.append(BLOCKS.charAt(darkness(squares, x, y) + 2 * darkness(squares, x, y + 1)));
      }
      drawing.append(coloured ? RESET : "").append('\n');
    }
    return drawing.toString();
  }

  private static int darkness(ByteMatrix squares, int x, int y) {
    return x >= 0 && y >= 0 && x < squares.getWidth() && y < squares.getHeight()
        ? squares.get(x, y)
        : 0;
  }
}
