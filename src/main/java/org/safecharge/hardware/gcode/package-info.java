/** What the drivers and emulators of G-code positioners share. */
package org.safecharge.hardware.gcode;
