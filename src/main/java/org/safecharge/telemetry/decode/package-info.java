/** Turns a topic and a payload into a reading, and judges how fresh it is. */
package org.safecharge.telemetry.decode;
