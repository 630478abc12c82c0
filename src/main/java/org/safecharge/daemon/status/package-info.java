/** The state of the daemon as JSON, as an MQTT status and as metrics. */
package org.safecharge.daemon.status;
