package org.safecharge.hardware.spi;

/** What a bench file says about one device. */
public interface Settings {
  /** The value of one of the provider's keys, or its default. A missing required key is refused. */
  <T> T get(Key<T> key);
}
