/** The embedded MQTT broker, which hands meter readings to the interlock before it routes them. */
package org.safecharge.telemetry.broker;
