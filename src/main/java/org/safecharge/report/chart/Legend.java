package org.safecharge.report.chart;

import java.util.LinkedHashMap;
import java.util.Map;

/** Keys with their meanings, in rows under a drawing. */
final class Legend {
  private static final double LEFT = 14;
  private static final double KEY_WIDTH = 26;
  private static final double ROW_HEIGHT = 20;

  /** Draws a key around a centre. */
  interface Key {
    void draw(Svg svg, double x, double y);
  }

  private final Map<String, Key> keysByMeaning = new LinkedHashMap<>();

  /** A meaning is shown once, however often it is added. */
  void add(String meaning, Key key) {
    keysByMeaning.putIfAbsent(meaning, key);
  }

  /** Draws this key over the one that the meaning already has, as for a line with marks. */
  void combine(String meaning, Key key) {
    keysByMeaning.merge(
        meaning,
        key,
        (first, second) ->
            (svg, x, y) -> {
              first.draw(svg, x, y);
              second.draw(svg, x, y);
            });
  }

  /** Returns where it ends. */
  double draw(Svg svg, double top) {
    double x = LEFT;
    double y = top + ROW_HEIGHT / 2;
    for (Map.Entry<String, Key> entry : keysByMeaning.entrySet()) {
      String meaning = Svg.shortened(entry.getKey(), 50);
      double width = KEY_WIDTH + Svg.textWidth(meaning);
      if (x > LEFT && x + width > Frame.DRAWING_WIDTH) {
        x = LEFT;
        y += ROW_HEIGHT;
      }
      entry.getValue().draw(svg, x + 10, y);
      svg.text(x + KEY_WIDTH, y + 4, meaning);
      x += width + 10;
    }
    return keysByMeaning.isEmpty() ? top : y + ROW_HEIGHT / 2 + 2;
  }
}
