package org.safecharge.journal;

import java.util.Locale;

/** Enum constants as the journal spells them. Renaming a stored constant changes the format. */
final class StoredNames {
  private StoredNames() {}

  static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static <E extends Enum<E>> E parse(Class<E> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
  }
}
