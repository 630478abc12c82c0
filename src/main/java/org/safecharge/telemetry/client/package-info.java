/** Connections to an MQTT broker. */
package org.safecharge.telemetry.client;
