package org.safecharge.agents;

import org.safecharge.model.MqttSettings;

/** Where the agents of a bench meet. */
public record AgentBroker(String benchName, MqttSettings settings, String url) {}
