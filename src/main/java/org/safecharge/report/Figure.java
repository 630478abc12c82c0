package org.safecharge.report;

/**
 * A chart with its heading and caption. The SVG is the only markup that a page takes unescaped; the
 * chart classes escape what is in it.
 */
public record Figure(String heading, String svg, String caption) {}
