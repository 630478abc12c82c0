package org.safecharge.hardware.spi;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;

/** The value of one key in a bench file. Each method refuses a bad value, and names its line. */
public interface Setting {
  String text();

  /** Parses the text. A {@link BadInputException} from the parser is given the value's place. */
  <T> T as(Function<String, T> parser);

  boolean flag();

  int whole(int min, int max);

  double number();

  /** A length, which the file may give with a unit. */
  double metres();

  /** A place, written {@code {x: 1, y: 2}}. */
  Point point();

  List<Setting> items(int maxCount);

  /** The entries of a mapping, which may have no key but these. */
  Map<String, Setting> entries(List<String> keys);

  /** The choice that the text names, in any letter case; {@code what} names it in messages. */
  String oneOf(String what, Collection<String> choices);

  /** An error to throw: "KEY must be {@code expected}, but is VALUE". */
  BadInputException mustBe(String expected);

  /** An error to throw, at this value's line. */
  BadInputException error(String cause);
}
