/** A person, who switches by hand or sets copper foil. */
package org.safecharge.hardware.manual;
