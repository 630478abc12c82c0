package org.safecharge.report;

/**
 * The SVG is the only markup that a page takes unescaped; the chart classes escape what is in it.
 */
public record Figure(String heading, String svg, String caption) {}
