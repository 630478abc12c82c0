/** One process for each charger: the distributed algorithms over an MQTT broker. Internal. */
package org.safecharge.agents;
