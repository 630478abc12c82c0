package org.safecharge.files.document;

import org.safecharge.model.BadInputException;

/** A line of a file, counted from 1. */
public record SourceLocation(String source, int line) {
  public BadInputException error(String cause) {
    return new BadInputException(this + ": " + cause);
  }

  @Override
  public String toString() {
    return source + ":" + line;
  }
}
