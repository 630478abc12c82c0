package org.safecharge.report.chart;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.function.IntBinaryOperator;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/**
 * Encodes a PNG with a palette. ImageIO would do, but it loads AWT's native library, which small
 * JREs lack.
 */
final class Png {
  private static final long SIGNATURE = 0x89504e470d0a1a0aL;
  private static final byte BITS_PER_PIXEL = 8;
  private static final byte PALETTE_COLOURS = 3;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  /**
   * @param palette at most 256 colours, as 0xRRGGBB
   * @param pixels from column and row, counted from the top left, to a place in the palette
   */
  Png(int width, int height, int[] palette, IntBinaryOperator pixels) {
    file.writeBytes(ByteBuffer.allocate(8).putLong(SIGNATURE).array());
    chunk(
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(width)
            .putInt(height)
            .put(BITS_PER_PIXEL)
            .put(PALETTE_COLOURS)
            .array());
    ByteBuffer colours = ByteBuffer.allocate(3 * palette.length);
    for (int rgb : palette) {
      colours.put((byte) (rgb >> 16)).putShort((short) rgb);
    }
    chunk("PLTE", colours.array());
    chunk("IDAT", compress(width, height, pixels));
    chunk("IEND", new byte[0]);
  }

  String dataUri() {
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.toByteArray());
  }

  private static byte[] compress(int width, int height, IntBinaryOperator pixels) {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(compressed)) {
      // Each row starts with its filter, and 0 is none.
      byte[] line = new byte[1 + width];
      for (int row = 0; row < height; row++) {
        for (int column = 0; column < width; column++) {
          line[1 + column] = (byte) pixels.applyAsInt(column, row);
        }
        out.write(line);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return compressed.toByteArray();
  }

  private void chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
