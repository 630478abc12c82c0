/** Mini-Circuits programmable attenuators. */
package org.safecharge.hardware.minicircuits;
