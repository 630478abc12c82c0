/** Connects the broker to the interlock, the devices and the journal. */
package org.safecharge.daemon.intake;
