package org.safecharge.files.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchFileTest;
import org.safecharge.model.BadInputException;

class DocumentTest {
  @TempDir Path folder;

  private static String textAt(Value root, String... path) {
    Value value = root;
    for (String key : path) {
      value = value.peek(key).orElseThrow();
    }
    return value.text();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void decodesWhatEditorsSave(String charset, boolean marked) {
    String text = "limit: 125 µW/cm² – Büro\r\n";
    byte[] bytes = ((marked ? "\uFEFF" : "") + text).getBytes(Charset.forName(charset));
    assertThat(TextFile.decode(bytes, "f")).isEqualTo(text);
  }

  @Test
  void aStrayWesternByteDoesNotSpoilTheUtf8Lines() {
    byte[] bytes = "name: Büro\n# caf?".getBytes(StandardCharsets.UTF_8);
    bytes[bytes.length - 1] = (byte) 0xE9;
    assertThat(TextFile.decode(bytes, "f")).isEqualTo("name: Büro\n# café");
    bytes[0] = (byte) 0xE9;
    assertThatThrownBy(() -> TextFile.decode(bytes, "f")).hasMessageStartingWith("f:1: ");
  }

  @Test
  void anotherCodePageIsRefusedExceptInComments() {
    byte[] bytes = "# стенд\nname: стенд".getBytes(Charset.forName("windows-1251"));
    assertThatThrownBy(() -> TextFile.decode(bytes, "f"))
        .hasMessageStartingWith("f:2: ")
        .hasMessageContaining("save the file as UTF-8");
  }

  @Test
  void refusesFilesThatAreMissingBinaryOrHuge() throws IOException {
    Path file = folder.resolve("bench.yaml");
    assertThatThrownBy(() -> Document.text(file)).hasMessage(file + ": no such file");
    assertThatThrownBy(() -> Document.text(folder)).hasMessageContaining("folder");
    Files.write(file, new byte[] {'P', 'K', 3, 4, 0, 0, 8, 8});
    assertThatThrownBy(() -> Document.text(file)).hasMessageContaining("not a text file");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(33 << 20);
    }
    assertThatThrownBy(() -> Document.text(file)).hasMessageContaining("limit of 32 MiB");
  }

  @Test
  void followsAnchorsAndMergeKeys() {
    Value root =
        Document.parse(
            """
            a: &first {p: &one 1, q: 2}
            b: &second {p: 3, r: 4}
            c: {q: 5, <<: [*first, *second]}
            d: *one
            """,
            "f.yaml");
    assertThat(
            List.of(
                textAt(root, "c", "p"),
                textAt(root, "c", "q"),
                textAt(root, "c", "r"),
                textAt(root, "d")))
        .containsExactly("1", "5", "4", "1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a:\t1\t# note\n\t\n",
        "a:\u00A01",
        "---\na: 1\n...\n",
        "a: 1\n---\n",
        "{a: 1}",
        "{\"a\": 1, b: 2}",
        "b: 2\ra: 1\r",
        "// note\n{\n\t\"a\": 1,\n}",
        "{\n\t\"a\": 1\n}",
        "“a”: ‘1’"
      })
  void forgivesWhatHasOneMeaning(String text) {
    assertThat(textAt(Document.parse(text, "f.yaml"), "a")).isEqualTo("1");
  }

  static Stream<Arguments> brokenDocuments() {
    return Stream.of(
        arguments("f.yaml", "# nothing\n", 1, "empty"),
        arguments("f.yaml", "just words", 1, "key: value"),
        arguments("f.yaml", "a:\n\tb: 1", 2, "indented with a tab"),
        arguments("f.yaml", "a: 1\n---\na: 2", 3, "second YAML document"),
        arguments("f.yaml", "a: 1\nb: &b [*b]", 2, "no finished anchor"),
        arguments("f.yaml", "a: 1\nb: !cm 3", 2, "tag"),
        arguments("f.yaml", "a: 1\nb 2\nc: 3", 2, "colon"),
        arguments("f.yaml", "a: 1\nb: {c: 1\nd: 2", 3, "starts on line 2"),
        arguments("f.yaml", "a: 1\nb: \u0007", 2, "control character"),
        arguments("f.yaml", "a: " + "[".repeat(5000), 1, "nested deeper"),
        arguments("f.yaml", "a: " + "b".repeat(100_000), 1, "line is longer"),
        arguments("f.json", "{\"a\":" + "[".repeat(5000), 1, "nested deeper"),
        arguments("f.json", "{\"a\": 1,\n\"a\": 2}", 2, "first given on line 1"),
        arguments("f.json", "{\"a\": 1,\n\"b\": [", 2, "ends before"),
        arguments("f.json", "{\"a\": 1}\n{}", 2, "one document"),
        arguments("f.json", "// {\n", 2, "no JSON object"),
        arguments("f.json", "{\n“a”: 1}", 2, "curly quotes"));
  }

  @ParameterizedTest(name = "{0}: {3}")
  @MethodSource("brokenDocuments")
  void namesTheLineAndCause(String source, String text, int line, String cause) {
    assertThatThrownBy(() -> Document.parse(text, source))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(source + ":" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aDamagedBenchIsReadOrRefusedButNeverCrashes() {
    String marks = "{}[]:,-&*!|>'\"#%@?\\ \n\t019.e";
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
      StringBuilder text = new StringBuilder(BenchFileTest.LAB);
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(4), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
      try {
        BenchFile.parse(text.toString(), "lab.yaml");
      } catch (BadInputException e) {
        assertThat(e.getMessage()).containsPattern("^lab\\.yaml:\\d+: ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(500);
  }
}
