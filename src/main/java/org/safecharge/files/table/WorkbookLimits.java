package org.safecharge.files.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.safecharge.model.BadInputException;

/** Refuses a workbook that is too large, before any of it is parsed. */
final class WorkbookLimits {
  private static final int MAX_UNPACKED_MIB = 256;

  /** The parser keeps a workbook's texts in memory. */
  private static final int MAX_TEXTS_MIB = 32;

  private static final int MAX_PARTS = 10_000;
  private static final int MAX_DATA_ROWS = 250_000;
  private static final int MAX_ROWS = MAX_DATA_ROWS + TableReader.MAX_TITLE_ROWS + 2;

  /** The last five bytes of a row's closing tag, without and with a namespace prefix. */
  private static final long ROW_END = packed("/row>");

  private static final long PREFIXED_ROW_END = packed(":row>");
  private static final long FIVE_BYTES = (1L << 40) - 1;

  private WorkbookLimits() {}

  static void check(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.size() > MAX_PARTS) {
        throw new BadInputException(
            file + ": the workbook has more than the limit of " + MAX_PARTS + " parts");
      }
      List<? extends ZipEntry> parts = zip.stream().toList();
      requireSize(file, parts.stream().mapToDouble(ZipEntry::getSize).sum(), MAX_UNPACKED_MIB);
      // The sizes that an archive states may be wrong, so the bytes are counted too.
      long total = 0;
      for (ZipEntry part : parts) {
        try (InputStream in = zip.getInputStream(part)) {
          total +=
              unpack(
                  file,
                  in,
                  total,
                  part.getName().toLowerCase(Locale.ROOT).contains("sharedstrings"));
        }
      }
    }
  }

  private static long unpack(Path file, InputStream in, long before, boolean texts)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    long recent = 0;
    int rows = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      size += count;
      requireSize(file, (double) (before + size), MAX_UNPACKED_MIB);
      if (texts) {
        requireSize(file, (double) size, MAX_TEXTS_MIB);
      }
      for (int i = 0; i < count; i++) {
        recent = (recent << 8 | (buffer[i] & 0xFF)) & FIVE_BYTES;
        if ((recent == ROW_END || recent == PREFIXED_ROW_END) && ++rows > MAX_ROWS) {
          throw new BadInputException(
              file + ": a sheet has more than the limit of " + MAX_DATA_ROWS + " rows");
        }
      }
    }
    return size;
  }

  private static void requireSize(Path file, double bytes, int maxMib) {
    if (bytes > (long) maxMib << 20) {
      throw new BadInputException(
          file
              + ": the workbook unpacks to more than the limit of "
              + maxMib
              + " MiB; save the sheet alone as CSV");
    }
  }

  private static long packed(String text) {
    return text.chars().asLongStream().reduce(0, (bytes, next) -> bytes << 8 | next);
  }
}
