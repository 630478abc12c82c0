/** KMtronic USB relay boards. */
package org.safecharge.hardware.kmtronic;
