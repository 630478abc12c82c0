/** Sweeps that were noted down by hand. */
package org.safecharge.files.sweep;
