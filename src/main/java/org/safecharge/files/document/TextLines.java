package org.safecharge.files.document;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;

/** Streams the lines of a text file, in the encodings that {@link TextFile} knows. */
public final class TextLines implements Closeable {
  public static final int MAX_LINE_LENGTH = 100_000;

  private final Reader in;
  private final String source;
  private final boolean unicode;
  private final int mostMib;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int end;
  private long charactersRead;
  private int number;
  private boolean afterReturn;

  private TextLines(Reader in, String source, boolean unicode, int mostMib) {
    this.in = in;
    this.source = source;
    this.unicode = unicode;
    this.mostMib = mostMib;
  }

  public static TextLines open(Path file, int mostMib) throws IOException {
    PushbackInputStream bytes =
        new PushbackInputStream(TextFile.open(file, mostMib), TextFile.BYTES_TO_SNIFF);
    byte[] head;
    try {
      head = bytes.readNBytes(TextFile.BYTES_TO_SNIFF);
      bytes.unread(head);
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
    Charset declared = TextFile.unicodeCharset(head);
    // Latin-1 keeps the bytes as they are, so that each line can be decoded by itself.
    boolean wide = declared != null && !declared.equals(StandardCharsets.UTF_8);
    Charset charset = declared != null && wide ? declared : StandardCharsets.ISO_8859_1;
    return new TextLines(
        new InputStreamReader(bytes, charset.newDecoder()), file.toString(), wide, mostMib);
  }

  /** Of the line that was returned last. */
  public SourceLocation place() {
    return new SourceLocation(source, number);
  }

  /** Without its ending; null after the last. */
  public @Nullable String next() throws IOException {
    line.setLength(0);
    number++;
    boolean ascii = true;
    while (position < end || fill()) {
      char c = buffer[position++];
      boolean restOfEnding = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (restOfEnding) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        return text(ascii);
      }
      if (c == 0) {
        throw new BadInputException(source + ": this is not a text file; save it as CSV");
      }
      ascii &= c < 0x80;
      if (line.append(c).length() > MAX_LINE_LENGTH) {
        throw place()
            .error("the line is longer than the limit of " + MAX_LINE_LENGTH + " characters");
      }
    }
    return line.isEmpty() ? null : text(ascii);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private String text(boolean ascii) {
    String text = line.toString();
    if (ascii) {
      return text;
    }
    return Document.withPlainSpaces(
        unicode ? text : TextFile.decodeLine(text.getBytes(StandardCharsets.ISO_8859_1)));
  }

  private boolean fill() throws IOException {
    try {
      end = Math.max(0, in.read(buffer));
    } catch (CharacterCodingException e) {
      throw new BadInputException(
          source + ": the file starts as Unicode text, but is damaged or cut short", e);
    }
    position = 0;
    charactersRead += end;
    // A pipe has no size to check beforehand.
    if (charactersRead > (long) mostMib << 20) {
      throw TextFile.tooLarge(source, mostMib);
    }
    return end > 0;
  }
}
