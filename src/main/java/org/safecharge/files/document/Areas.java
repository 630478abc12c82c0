package org.safecharge.files.document;

import java.util.List;
import org.safecharge.model.Area;

/** Reads rectangles, written {@code {x: [from, to], y: [from, to]}}. */
public final class Areas {
  private Areas() {}

  public static Area read(Value value, String what) {
    Fields fields = value.fields(what, List.of("x", "y"));
    double[] x = span(fields.required("x"));
    double[] y = span(fields.required("y"));
    return new Area(x[0], x[1], y[0], y[1]);
  }

  private static double[] span(Value value) {
    if (!(value.content() instanceof Value.Sequence ends) || ends.items().size() != 2) {
      throw value.error(value.name() + " must be two numbers, as in [0, 2.5]");
    }
    double[] span =
        ends.items().stream()
            .mapToDouble(end -> end.number(Quantities::metres, Range.ANY))
            .toArray();
    if (span[0] > span[1]) {
      throw value.error(value.name() + " must give its lower end first");
    }
    return span;
  }
}
