package org.safecharge.files.document;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import org.safecharge.model.BadInputException;

/** The way into every YAML or JSON file: size, syntax and format version. */
public final class Document {
  public static final String ROOT_NAME = "the file";
  public static final int VERSION = 1;

  private static final int MAX_MIB = 32;

  private Document() {}

  public static String text(Path file) {
    return TextFile.read(file, MAX_MIB);
  }

  public static Value parse(String text, String source) {
    if (text.length() > MAX_MIB << 20) {
      throw new BadInputException(
          source + ": the text is larger than the limit of " + MAX_MIB + " MiB");
    }
    Value root = tree(withPlainSpaces(text), source);
    root.peek("version").ifPresent(Document::requireKnownVersion);
    return root;
  }

  /**
   * Text pasted from a web page or a word processor brings spaces that only look like the plain
   * one, or like none. Accents are composed too, so that ids which look the same are the same.
   */
  public static String withPlainSpaces(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .replace('\u00A0', ' ')
        .replace('\u202F', ' ')
        .replace('\u2009', ' ')
        .replace('\u3000', ' ')
        .replace("\u200B", "")
        .replace("\uFEFF", "");
  }

  /** Says so when the user named the wrong kind of file, which {@code key} gives away. */
  public static void refuseKey(Value root, String key, String kindFound, String kindNeeded) {
    Optional<Value> value = root.peek(key);
    if (value.isPresent()) {
      throw value
          .get()
          .error(
              "the key "
                  + key
                  + " makes this "
                  + kindFound
                  + ", but "
                  + kindNeeded
                  + " file is needed");
    }
  }

  private static Value tree(String text, String source) {
    String start = text.stripLeading();
    if (!start.startsWith("{") && !start.startsWith("//") && !start.startsWith("/*")) {
      return YamlTree.parse(text, source);
    }
    try {
      return JsonTree.parse(text, source);
    } catch (BadInputException notJson) {
      // Braces also open YAML's flow style.
      if (source.toLowerCase(Locale.ROOT).endsWith(".json")) {
        throw notJson;
      }
      return YamlTree.parse(text, source);
    }
  }

  private static void requireKnownVersion(Value version) {
    double number = version.as(Quantities::number);
    if (number > VERSION) {
      throw version.error(
          "the file has format version "
              + version.text()
              + ", but this SafeCharge reads version "
              + VERSION
              + "; a newer SafeCharge is needed");
    }
    if (number != VERSION) {
      throw version.mustBe(Integer.toString(VERSION));
    }
  }
}
