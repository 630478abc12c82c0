package org.safecharge.files.document;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;

/** Reads text in whichever encoding an editor or a spreadsheet saved it. */
public final class TextFile {
  static final int BYTES_TO_SNIFF = 4096;

  private static final int BYTES_PER_MIB = 1 << 20;
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /**
   * Western words seldom have three accented letters in a row; other code pages, misread, do. Â or
   * Ã before a sign is misread UTF-8, and ¦ or ¨ before one is misread GBK.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[^\\x00-\\x7F\\xA0]{3}|[ÂÃ][\\xA0-\\xBF]|[¦¨][\\xA1-\\xFF]|\\uFFFD");

  private TextFile() {}

  static String read(Path file, int maxMib) {
    int maxBytes = maxMib * BYTES_PER_MIB;
    try (InputStream in = open(file, maxMib)) {
      // A pipe has no size, so the read is capped as well.
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw tooLarge(file.toString(), maxMib);
      }
      return decode(bytes, file.toString());
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  static InputStream open(Path file, int maxMib) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": this is a folder, but a file is needed");
    }
    if (Files.size(file) > (long) maxMib * BYTES_PER_MIB) {
      throw tooLarge(file.toString(), maxMib);
    }
    return Files.newInputStream(file);
  }

  static BadInputException tooLarge(String source, int maxMib) {
    return new BadInputException(
        source + ": the file is larger than the limit of " + maxMib + " MiB");
  }

  public static BadInputException unreadable(Path file, IOException e) {
    String cause = "cannot read the file: " + e.getMessage();
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "no permission to read the file";
    }
    return new BadInputException(file + ": " + cause, e);
  }

  /** As UTF-8 if it is that, and else as Windows-1252. */
  static String decodeLine(byte[] line) {
    String text = new String(line, StandardCharsets.UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(line, WESTERN);
  }

  /** Whether the text looks like another code page that was read as Windows-1252. */
  public static boolean isMisread(String text) {
    return NOT_WESTERN.matcher(text).find()
        && (text.indexOf('\uFFFD') >= 0 || WESTERN.newEncoder().canEncode(text));
  }

  /** The text without its byte-order mark. What is neither Unicode nor binary is Windows-1252. */
  static String decode(byte[] bytes, String source) {
    Charset declared = unicodeCharset(bytes);
    String text;
    try {
      Charset charset = declared == null ? StandardCharsets.UTF_8 : declared;
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (declared != null) {
        throw new BadInputException(
            source + ": the file starts as " + declared + " text, but is damaged or cut short", e);
      }
      text = decodeByLine(bytes, source);
    }
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(source + ": this is not a text file; save it as plain text");
    }
    int start = 0;
    while (text.startsWith("\uFEFF", start)) {
      start++;
    }
    return text.substring(start);
  }

  /** Lines that are UTF-8 stay so, since a file may have been through two editors. */
  private static String decodeByLine(byte[] bytes, String source) {
    String raw = new String(bytes, StandardCharsets.ISO_8859_1);
    if (raw.indexOf('\0') >= 0) {
      return raw;
    }
    StringBuilder text = new StringBuilder(bytes.length);
    int number = 1;
    for (int start = 0; start < bytes.length; number++) {
      int newline = raw.indexOf('\n', start);
      int length = (newline < 0 ? bytes.length : newline + 1) - start;
      String line = new String(bytes, start, length, StandardCharsets.UTF_8);
      if (line.indexOf('\uFFFD') >= 0) {
        line = new String(bytes, start, length, WESTERN);
        if (NOT_WESTERN.matcher(line.split("#", 2)[0]).find()) {
          throw new SourceLocation(source, number)
              .error("the text is neither Unicode nor Windows-1252; save the file as UTF-8");
        }
      }
      text.append(line);
      start += length;
    }
    return text.toString();
  }

  /** The file's name without folders or extension. */
  static String stem(String source) {
    String name = source.substring(Math.max(source.lastIndexOf('/'), source.lastIndexOf('\\')) + 1);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  static @Nullable Charset unicodeCharset(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.startsWith("efbbbf")) {
      return StandardCharsets.UTF_8;
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    return unmarkedUtf16(bytes);
  }

  /** Digits and punctuation in UTF-16 have a zero in every other byte, and other text has none. */
  private static @Nullable Charset unmarkedUtf16(byte[] bytes) {
    int length = Math.min(bytes.length, BYTES_TO_SNIFF);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      if (bytes[i] == 0) {
        zeros[i % 2]++;
      }
    }
    if (Math.abs(zeros[0] - zeros[1]) <= length / 8) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }
}
