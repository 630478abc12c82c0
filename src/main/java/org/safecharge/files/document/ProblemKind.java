package org.safecharge.files.document;

import java.nio.file.Path;
import java.util.stream.Stream;

/** What a file asks for, for commands that take more than one kind. */
public enum ProblemKind {
  BENCH,
  PLACEMENT,
  BUDGET;

  /** Goes by the top keys alone, so that the kind's own reader names any other fault. */
  public static ProblemKind of(Path file) {
    Value root = Document.parse(Document.text(file), file.toString());
    if (root.peek("placement").isPresent()) {
      return PLACEMENT;
    }
    return Stream.of("sites", "grid", "budget").anyMatch(key -> root.peek(key).isPresent())
        ? BUDGET
        : BENCH;
  }
}
