package org.safecharge.study;

/** One layout's value for one series of a figure. */
record DataPoint(int layout, String series, double x, double value) {}
