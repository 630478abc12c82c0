package org.safecharge.report;

import org.safecharge.report.chart.Drawing;

/** A chart with its heading and caption. Shown through figure.html, it is also saved as files. */
public record Figure(String heading, Drawing drawing, String caption) {
  /** The only markup that a page takes unescaped; the chart classes escape what is in it. */
  public String svg() {
    return drawing.svg();
  }
}
