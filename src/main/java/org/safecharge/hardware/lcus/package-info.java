/** LCUS (CH340) relay boards. */
package org.safecharge.hardware.lcus;
