package org.safecharge.report.chart;

import java.util.ArrayList;
import java.util.List;

/**
 * A finished chart, with the numbers that it shows. Every chart class gives one, so any chart can
 * be saved as a figure and as a table.
 */
public final class Drawing {
  private static final double MARGIN_PX = 14;
  private static final double NOTE_FONT_PX = 10;
  private static final double LINE_HEIGHT_PX = 14;
  private static final int TITLE_LINE_LENGTH = 56;
  private static final int NOTE_LINE_LENGTH = 78;

  private final String title;
  private final Svg body;
  private final double height;
  private final ChartData data;

  Drawing(String title, Svg body, double height, ChartData data) {
    this.title = title;
    this.body = body;
    this.height = height;
    this.data = data;
  }

  public String title() {
    return title;
  }

  public ChartData data() {
    return data;
  }

  /** The chart alone, for a page that has its own heading and caption. */
  public String svg() {
    return body.finish(title, Frame.DRAWING_WIDTH, height);
  }

  /** An SVG file that explains itself, with a heading above the chart and notes below it. */
  public String standalone(String heading, List<String> notes) {
    Svg page = new Svg();
    double y = 4;
    for (String line : wrap(heading, TITLE_LINE_LENGTH)) {
      y += LINE_HEIGHT_PX;
      page.text(MARGIN_PX, y, line, "font-weight", "bold");
    }
    page.include(body, y + 2);
    y += height + 2;
    for (String note : notes) {
      for (String line : wrap(note, NOTE_LINE_LENGTH)) {
        y += LINE_HEIGHT_PX;
        page.text(MARGIN_PX, y, line, "font-size", NOTE_FONT_PX);
      }
    }
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + page.finish(heading, Frame.DRAWING_WIDTH, y + 8)
        + "\n";
  }

  private static List<String> wrap(String text, int lineLength) {
    List<String> lines = new ArrayList<>();
    String rest = text.strip();
    while (rest.length() > lineLength) {
      int space = rest.lastIndexOf(' ', lineLength);
      int end = space > 0 ? space : lineLength;
      lines.add(rest.substring(0, end));
      rest = rest.substring(end).strip();
    }
    if (!rest.isEmpty()) {
      lines.add(rest);
    }
    return lines;
  }
}
