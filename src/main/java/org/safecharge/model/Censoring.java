package org.safecharge.model;

/**
 * Whether a reported value is exact or only a bound. A value out of an instrument's range is a
 * bound.
 */
public enum Censoring {
  EXACT,
  /** Under range: the true value is this or less. */
  AT_MOST,
  /** Over range: the true value is this or more. */
  AT_LEAST,
  /** Out of range on a side that the instrument does not tell; the value means nothing. */
  UNKNOWN
}
