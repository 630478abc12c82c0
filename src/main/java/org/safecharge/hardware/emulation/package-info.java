/** The parts that device emulators are built from, and wires in memory to reach them. */
package org.safecharge.hardware.emulation;
