package org.safecharge.experiment.layout;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.safecharge.model.Point;

/** Lists places in a sentence. */
public final class Places {
  private static final int MAX_LISTED = 50;

  private Places() {}

  public static String list(Collection<Point> points) {
    return join(points.stream().map(point -> point + " m").toList());
  }

  public static String join(List<String> places) {
    return places.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
        + (places.size() > MAX_LISTED ? " and " + (places.size() - MAX_LISTED) + " more" : "");
  }
}
